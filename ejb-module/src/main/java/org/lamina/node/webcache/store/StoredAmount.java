package org.lamina.node.webcache.store;

/**
 * How much of an object is on disk.
 *
 * @param bytes the size of its files
 */
public record StoredAmount(WebObject object, long bytes, boolean complete) {}
