package org.lamina.adapter.lookup;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Ticker;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.Refusal;

/**
 * Has an origin with {@code tokenParameters} judge each viewer's own path, also one with no token,
 * since a cached title's name holds none. Paths are kept in memory only. Safe on any thread.
 */
final class TokenCheck {
  /** For so long an acceptance is not asked about again. */
  static final Duration REMEMBERED = Duration.ofMinutes(1);

  /** For so long after its last acceptance a token holds while the origin is down. */
  static final Duration IN_AN_OUTAGE = Duration.ofDays(1);

  /** Spares a player's SETUP the wait that its DESCRIBE has just had at a silent origin. */
  static final Duration PAUSE = Duration.ofSeconds(15);

  private static final long MAX_CHARACTERS = 8 << 20;

  private record Key(Upstream upstream, String path) {}

  /** In the ticker's nanoseconds. */
  private record Acceptance(long at, long standsUntil) {}

  private final Function<String, Optional<Upstream>> origins;
  private final Ticker ticker;
  private final Cache<Key, Acceptance> acceptances;

  TokenCheck(Function<String, Optional<Upstream>> origins, Ticker ticker) {
    this.origins = origins;
    this.ticker = ticker;
    acceptances =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .ticker(ticker)
            .expireAfterWrite(IN_AN_OUTAGE)
            .maximumWeight(MAX_CHARACTERS)
            .weigher((Key key, Acceptance acceptance) -> 100 + key.path().length())
            .build();
  }

  /**
   * Completes if the viewer may have the title, and else fails with the origin's refusal.
   *
   * @param describe asks an origin for the path
   */
  CompletableFuture<Boolean> check(
      String origin, String path, Function<Upstream, CompletableFuture<?>> describe) {
    Key key = keyOf(origin, path).orElse(null);
    Acceptance known = key == null ? null : acceptances.getIfPresent(key);
    if (key == null || (known != null && ticker.read() - known.standsUntil() < 0)) {
      return CompletableFuture.completedFuture(true);
    }
    return describe
        .apply(key.upstream())
        .thenApply(
            description -> {
              accepted(origin, path);
              return true;
            })
        .exceptionallyCompose(
            failure ->
                holdsDespite(origin, path, Async.refusal(failure))
                    ? CompletableFuture.completedFuture(true)
                    : CompletableFuture.failedFuture(Async.refusal(failure)));
  }

  /** The origin has described the path. */
  void accepted(String origin, String path) {
    long now = ticker.read();
    keyOf(origin, path)
        .ifPresent(key -> acceptances.put(key, new Acceptance(now, now + REMEMBERED.toNanos())));
  }

  /** Takes note that the origin has not described the path, and tells whether its token holds. */
  boolean holdsDespite(String origin, String path, Refusal cause) {
    Key key = keyOf(origin, path).orElse(null);
    if (key == null) {
      return true;
    }
    boolean outage =
        cause.kind().isOutage() || cause.is(Refusal.Kind.INTERNAL_ERROR, Refusal.Kind.NO_CAPACITY);
    long now = ticker.read();
    Acceptance left =
        acceptances
            .asMap()
            .computeIfPresent(
                key,
                (same, known) ->
                    outage && now - known.at() < IN_AN_OUTAGE.toNanos()
                        ? new Acceptance(known.at(), now + PAUSE.toNanos())
                        : null);
    return left != null;
  }

  /** Empty for an origin that has no tokens. */
  private Optional<Key> keyOf(String origin, String path) {
    return origins
        .apply(origin)
        .filter(upstream -> !upstream.dialect().tokenParameters().isEmpty())
        .map(upstream -> new Key(upstream, path));
  }
}
