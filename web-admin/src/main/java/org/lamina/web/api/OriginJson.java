package org.lamina.web.api;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Upstream.Credentials;
import org.lamina.media.time.MediaTime;
import org.lamina.node.diagnosis.OriginState;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.OriginSettings;
import org.lamina.node.planner.snapshot.OriginLoad;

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
    @Nullable String downCause) {

  /** The state is null where the origin has not been asked. */
  static OriginJson of(
      Origin origin, MediaTime lookAhead, OriginLoad load, @Nullable OriginState state) {
    Credentials credentials = origin.upstream().credentials();
    return new OriginJson(
        origin.name(),
        origin.upstream().url().toString(),
        credentials == null ? null : credentials.username(),
        origin.settings(),
        lookAhead.seconds(),
        load.budgetBitsPerSecond(),
        load.bitsPerSecond(),
        load.roundTripMillis(),
        load.loss(),
        load.capacityBitsPerSecond(),
        state == null ? null : state.state(),
        state == null ? null : state.downSince(),
        state == null ? null : state.cause());
  }
}
