package org.lamina.node.plan;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.node.index.CachedTitle;
import org.lamina.rtsp.api.Dialect;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.Validity;

/** When cached titles have to be checked against their origins. */
final class Freshness {
  /** Looking for a key frame costs a session, so an origin that says no-cache is spared some. */
  private static final Duration BETWEEN_PROOFS = Duration.ofMinutes(1);

  private final InstantSource clock;

  /** A title that is in neither has not been checked since the node started. */
  private final Map<CachedTitle, Instant> described = new HashMap<>();

  private final Map<CachedTitle, Instant> proved = new HashMap<>();

  Freshness(InstantSource clock) {
    this.clock = clock;
  }

  boolean isStale(CachedTitle title, Dialect dialect) {
    Duration lifetime = lifetime(title, dialect);
    return lifetime != null && hasPassed(described.get(title), lifetime);
  }

  /** A key frame to look for, if the origin gives no validator and none has been for a while. */
  @Nullable Landmark proof(CachedTitle title, Dialect dialect) {
    Long own = dialect.lifetimeSeconds();
    Duration apart =
        own == null || own == 0 || own > BETWEEN_PROOFS.toSeconds()
            ? BETWEEN_PROOFS
            : Duration.ofSeconds(own);
    if (!title.title().description().validity().validator().isEmpty()
        || !hasPassed(proved.get(title), apart)) {
      return null;
    }
    proved.put(title, clock.instant());
    return title.blocks().stream()
        .map(cached -> cached.block().end())
        .filter(Landmark::hasPrint)
        .findFirst()
        .orElse(null);
  }

  /** Its origin has described it as it is known. */
  void confirmed(CachedTitle title) {
    described.put(title, clock.instant());
  }

  void forget(CachedTitle title) {
    described.remove(title);
    proved.remove(title);
  }

  private static @Nullable Duration lifetime(CachedTitle title, Dialect dialect) {
    Validity stated = title.title().description().validity();
    Long own = dialect.lifetimeSeconds();
    if (stated.growing()) {
      return Duration.ZERO;
    }
    return own == null ? stated.lifetime() : Duration.ofSeconds(own);
  }

  private boolean hasPassed(@Nullable Instant since, Duration length) {
    return since == null || !clock.instant().isBefore(since.plus(length));
  }
}
