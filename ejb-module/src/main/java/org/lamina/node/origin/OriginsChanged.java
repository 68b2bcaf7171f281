package org.lamina.node.origin;

/** An origin has been added, changed or removed. */
public record OriginsChanged() {}
