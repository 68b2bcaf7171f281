package org.lamina.web.api;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.lamina.node.origin.OriginSettings;

/** An origin as the API shows it: without its password, and without what is not set or measured. */
public record OriginJson(
    String name,
    String url,
    @Nullable String username,
    OriginSettings settings,
    double lookAheadSeconds,
    @Nullable Long budgetBitsPerSecond,
    @Nullable Long receivedBitsPerSecond,
    @Nullable Double roundTripMillis,
    @Nullable Double loss,
    @Nullable Long capacityBitsPerSecond,
    @Nullable String state,
    @Nullable Instant downSince,
    @Nullable String downCause) {}
