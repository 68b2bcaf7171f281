package org.lamina.node.measure;

import org.jspecify.annotations.Nullable;

/**
 * A period's {@link TrendSample}s together.
 *
 * @param viewings those that started
 * @param savedBytes as in a {@link TrendSample}
 */
public record TrendTotals(
    long deliveredBytes,
    long originBytes,
    long peerBytes,
    long cachedBytes,
    long viewings,
    @Nullable Double startupMillis,
    long freezes,
    long savedBytes) {}
