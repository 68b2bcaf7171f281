package org.lamina.node.planner.snapshot;

import org.jspecify.annotations.Nullable;

/**
 * What comes from an origin, and what its link allows. Null is not measured, or no limit.
 *
 * @param bitsPerSecond from this origin alone, over the last 5 s
 * @param loss the share of its packets lost in the last 30 s
 * @param budgetBitsPerSecond of its link, at this time of day
 * @param capacityBitsPerSecond what its link carried when fills lately fell behind real time
 * @param sessions the fills that run there
 * @param maxSessions at this time of day
 */
public record OriginLoad(
    String origin,
    @Nullable Long bitsPerSecond,
    @Nullable Double roundTripMillis,
    @Nullable Double loss,
    @Nullable Long budgetBitsPerSecond,
    @Nullable Long capacityBitsPerSecond,
    int sessions,
    @Nullable Integer maxSessions) {}
