package org.lamina.node.webcache;

/**
 * The web objects as a whole.
 *
 * @param limitBytes their share of the cache
 */
public record WebUsage(int objects, long bytes, long limitBytes) {}
