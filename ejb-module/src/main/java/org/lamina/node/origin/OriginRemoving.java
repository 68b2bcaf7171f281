package org.lamina.node.origin;

/** A CDI event inside the transaction that removes an origin, before its row is deleted. */
public record OriginRemoving(String name) {}
