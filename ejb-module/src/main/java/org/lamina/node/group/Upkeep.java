package org.lamina.node.group;

import java.util.Set;

/**
 * The singleton timer: a CDI event every few seconds, on one member only.
 *
 * @param present the members that are alive, ready or not
 */
public record Upkeep(Set<String> present) {}
