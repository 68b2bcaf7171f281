package org.lamina.node.origin;

/**
 * A CDI event inside the transaction that gives an origin a new URL, before its titles are deleted.
 */
public record OriginMoving(String name) {}
