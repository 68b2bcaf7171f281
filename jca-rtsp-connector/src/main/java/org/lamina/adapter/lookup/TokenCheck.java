package org.lamina.adapter.lookup;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Ticker;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.origin.TokenPaths;
import org.lamina.media.Refusal;
import org.lamina.media.title.TitleName;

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

  /** An origin's answer to a path, other than a refusal of its token. */
  enum Verdict {
    ACCEPTED,
    /** It has overwritten a pinned recording, and so can judge no token for that. */
    OVERWRITTEN
  }

  private record Key(Upstream upstream, String path) {
    Key {
      upstream = upstream.inRealTime();
    }
  }

  /** In the ticker's nanoseconds. */
  private record Acceptance(long at, long standsUntil) {}

  private final Function<String, Optional<Upstream>> origins;
  private final TokenPaths fillPaths;
  private final Ticker ticker;
  private final Cache<Key, Acceptance> acceptances;

  /** Viewers with one address share a question, which may take one of the origin's sessions. */
  private final Map<Key, CompletableFuture<Verdict>> questions = new ConcurrentHashMap<>();

  TokenCheck(Function<String, Optional<Upstream>> origins, TokenPaths fillPaths, Ticker ticker) {
    this.origins = origins;
    this.fillPaths = fillPaths;
    this.ticker = ticker;
    acceptances =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .ticker(ticker)
            .expireAfterWrite(IN_AN_OUTAGE)
            .maximumWeight(MAX_CHARACTERS)
            .weigher((Key key, Acceptance acceptance) -> 100 + key.path().length())
            .build();
    fillPaths.whenAccepted(this::remember);
  }

  /**
   * Completes if the viewer may have the title, and else fails with the origin's refusal.
   *
   * @param authenticated whether the node has let the viewer in by an account or a signature, which
   *     does in place of a token for an overwritten recording
   * @param judge asks an origin for the path's media
   */
  CompletableFuture<Boolean> check(
      TitleName title,
      String path,
      boolean authenticated,
      Function<Upstream, CompletableFuture<Verdict>> judge) {
    Key key = keyOf(title, path).orElse(null);
    Acceptance known = key == null ? null : acceptances.getIfPresent(key);
    if (key == null || (known != null && ticker.read() - known.standsUntil() < 0)) {
      return CompletableFuture.completedFuture(true);
    }
    return ask(key, judge)
        .handle(
            (verdict, failure) -> {
              if (verdict == Verdict.ACCEPTED) {
                fillPaths.accepted(key.upstream(), title, path);
                return true;
              }
              boolean overwritten = verdict == Verdict.OVERWRITTEN;
              Refusal cause = overwritten ? cannotJudge() : Async.refusal(failure);
              if (holdsDespite(title, path, cause) || (overwritten && authenticated)) {
                return true;
              }
              throw new CompletionException(cause);
            });
  }

  /** Counts as an outage, in which a token that was accepted before still holds. */
  private static Refusal cannotJudge() {
    return Refusal.sourceFailed(
        "the origin no longer has this pinned recording, and so cannot judge a token;"
            + " it plays for a viewer account or a signed address");
  }

  private CompletableFuture<Verdict> ask(
      Key key, Function<Upstream, CompletableFuture<Verdict>> judge) {
    CompletableFuture<Verdict> mine = new CompletableFuture<>();
    CompletableFuture<Verdict> shared = questions.putIfAbsent(key, mine);
    if (shared != null) {
      return shared;
    }
    Async.then(
        Async.begin(Runnable::run, () -> judge.apply(key.upstream()))
            .whenComplete((verdict, failure) -> questions.remove(key)),
        Runnable::run,
        mine::complete,
        mine::completeExceptionally);
    return mine;
  }

  private void remember(Upstream upstream, String path) {
    if (hasTokens(upstream)) {
      long now = ticker.read();
      acceptances.put(new Key(upstream, path), new Acceptance(now, now + REMEMBERED.toNanos()));
    }
  }

  private static boolean hasTokens(Upstream upstream) {
    return !upstream.dialect().tokenParameters().isEmpty();
  }

  /** Takes note that the origin has not accepted the path, and tells whether its token holds. */
  boolean holdsDespite(TitleName title, String path, Refusal cause) {
    Key key = keyOf(title, path).orElse(null);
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
  private Optional<Key> keyOf(TitleName title, String path) {
    return origins
        .apply(title.origin())
        .filter(TokenCheck::hasTokens)
        .map(upstream -> new Key(upstream, path));
  }
}
