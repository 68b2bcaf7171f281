package org.lamina.node.group;

import java.util.List;
import java.util.function.Consumer;

/**
 * A CDI event: another member wants something done here, and waits.
 *
 * @param answer for the one observer that knows the subject
 */
public record Asked(String subject, List<String> arguments, Consumer<List<String>> answer) {}
