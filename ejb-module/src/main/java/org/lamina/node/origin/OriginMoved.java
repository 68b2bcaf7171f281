package org.lamina.node.origin;

/** A CDI event: an origin was removed or has a new URL, so its titles may be other footage now. */
public record OriginMoved(String name) {}
