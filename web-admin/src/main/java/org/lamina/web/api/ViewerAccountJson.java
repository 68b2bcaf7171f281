package org.lamina.web.api;

import java.util.List;

/**
 * A viewer account, without its password.
 *
 * @param origins those whose rules name it
 */
public record ViewerAccountJson(String name, List<String> origins) {}
