package org.lamina.node.planner.snapshot;

/**
 * The disk in use, and the media bytes taken from origins since the node started.
 *
 * @param halfLifeSeconds with which the default policy now ages viewings
 */
public record CacheUsage(
    long cachedBytes,
    long pinnedBytes,
    long limitBytes,
    long originBytes,
    double halfLifeSeconds) {}
