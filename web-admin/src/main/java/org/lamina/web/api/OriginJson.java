package org.lamina.web.api;

import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.api.Upstream.Credentials;
import org.lamina.media.time.MediaTime;
import org.lamina.node.diagnosis.OriginState;
import org.lamina.node.origin.Dialects;
import org.lamina.node.origin.Origin;
import org.lamina.node.planner.snapshot.OriginLoad;

/** An origin as the API shows it: without its password, and without what is not set or measured. */
public record OriginJson(
    String name,
    String url,
    @Nullable String username,
    String transport,
    @Nullable Integer maxSessions,
    double lookAheadSeconds,
    @Nullable Long bitsPerSecond,
    @Nullable String schedule,
    @Nullable String link,
    @Nullable Long viewerBitsPerSecond,
    @Nullable Boolean neverThin,
    @Nullable Long budgetBitsPerSecond,
    @Nullable Long receivedBitsPerSecond,
    @Nullable Double roundTripMillis,
    @Nullable Double loss,
    @Nullable Long capacityBitsPerSecond,
    @Nullable String tokenParameters,
    @Nullable Integer fillSpeed,
    @Nullable Long lifetimeSeconds,
    @Nullable String state,
    @Nullable Instant downSince,
    @Nullable String downCause) {
  /**
   * @param state null where the origin has not been asked
   */
  static OriginJson of(
      Origin origin, MediaTime lookAhead, OriginLoad load, @Nullable OriginState state) {
    Upstream upstream = origin.upstream();
    Credentials credentials = upstream.credentials();
    return new OriginJson(
        origin.name(),
        upstream.url().toString(),
        credentials == null ? null : credentials.username(),
        upstream.transport().name().toLowerCase(Locale.ROOT),
        origin.maxSessions(),
        lookAhead.seconds(),
        origin.bitsPerSecond(),
        origin.schedule().text(),
        origin.link(),
        origin.viewerBitsPerSecond(),
        origin.neverThin() ? true : null,
        load.budgetBitsPerSecond(),
        load.bitsPerSecond(),
        load.roundTripMillis(),
        load.loss(),
        load.capacityBitsPerSecond(),
        Dialects.tokensOf(upstream.dialect()),
        upstream.dialect().fillSpeed() == 1 ? null : upstream.dialect().fillSpeed(),
        upstream.dialect().lifetimeSeconds(),
        state == null ? null : state.state(),
        state == null ? null : state.downSince(),
        state == null ? null : state.cause());
  }
}
