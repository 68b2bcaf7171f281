package org.lamina.node.view;

/** The disk in use, and the media bytes taken from origins since the node started. */
public record CacheUsage(long cachedBytes, long limitBytes, long originBytes) {}
