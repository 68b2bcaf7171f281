package org.lamina.node.web.store;

/**
 * How much of an object is on disk.
 *
 * @param bytes the size of its files
 */
public record Holding(WebObject object, long bytes, boolean complete) {}
