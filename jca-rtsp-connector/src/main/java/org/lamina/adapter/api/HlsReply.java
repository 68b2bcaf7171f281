package org.lamina.adapter.api;

import java.util.Map;

/**
 * The answer of 200 to an {@link HlsRequest}.
 *
 * @param headers with {@code Content-Length} unless the body is still arriving
 */
public record HlsReply(Map<String, String> headers, HttpBody body) {}
