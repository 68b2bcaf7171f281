package org.lamina.node.webcache.rules;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** What a shared cache may store, and when it may answer with it (RFC 9111, 3, 4 and 5.2). */
public final class CacheRules {
  /**
   * Statuses that answer one request's conditions, credentials or pace, and say nothing of the
   * object.
   */
  private static final Set<Integer> NEVER_STORED =
      Set.of(304, 401, 403, 407, 408, 412, 416, 428, 429, 431, 511);

  private static final Set<Integer> UNDERSTOOD =
      Set.of(200, 203, 204, 206, 300, 301, 302, 303, 307, 308, 404, 405, 410, 414, 501);

  /** Any other error may be one viewer's or one moment's. */
  private static final Set<Integer> GONE = Set.of(404, 410, 451);

  private CacheRules() {}

  /** Whether a status tells what the origin has under a name now, and so may displace a copy. */
  public static boolean isVerdict(int status) {
    return (status < 400 && status != 304) || GONE.contains(status);
  }

  /** A {@code private} or {@code no-cache} that names fields holds for the whole response. */
  public static boolean mayStore(HeaderFields request, ResponseHead response) {
    CacheControl said = response.directives();
    boolean forbidden =
        said.hasAny("must-understand")
            ? !UNDERSTOOD.contains(response.status())
            : said.hasAny("no-store");
    return !forbidden
        && !said.hasAny("private")
        && !NEVER_STORED.contains(response.status())
        && !response.fields().tokens("Vary").contains("*")
        && (response.explicitLifetime().isPresent() || response.allowsGuess())
        && requestAllowsStoring(request, response);
  }

  /**
   * RFC 9111, 3.5 knows only Authorization. The answer to any other field that may be a credential
   * is kept if it says that it is for all, or under that field's value.
   */
  public static boolean requestAllowsStoring(HeaderFields request, ResponseHead response) {
    return !CacheControl.of(request).hasAny("no-store")
        && (!request.has("Authorization")
            || response.directives().hasAny("public", "s-maxage", "must-revalidate"))
        && (response.directives().hasAny("public", "s-maxage")
            || response
                .fields()
                .tokens("Vary")
                .containsAll(ForwardedFields.possibleCredentials(request)));
  }

  /** False for a response that could neither be used as it is nor validated. */
  public static boolean isWorthStoring(ResponseHead response) {
    return isFresh(response, response.received())
        || !Validators.conditions(response).lines().isEmpty();
  }

  public static boolean isFresh(ResponseHead stored, Instant now) {
    return stored.freshFor(now).compareTo(Duration.ZERO) > 0
        && !stored.directives().hasAny("no-cache");
  }

  /** Whether a stored response answers a request without a word to the origin. */
  public static boolean suffices(HeaderFields request, ResponseHead stored, Instant now) {
    CacheControl asked = CacheControl.of(request);
    if (refuses(request, stored, now)) {
      return false;
    }
    return isFresh(stored, now)
        || (asked.hasAny("max-stale") && mayBeStale(stored) && withinMaxStale(asked, stored, now));
  }

  /**
   * Whether it may stand in for an origin that is down (4.2.4, and RFC 5861's limit).
   *
   * @param usualLimit how stale it may be if neither side says; empty for no limit
   */
  public static boolean standsIn(
      HeaderFields request,
      ResponseHead stored,
      Instant now,
      Supplier<Optional<Duration>> usualLimit) {
    CacheControl asked = CacheControl.of(request);
    Optional<Duration> limit =
        asked
            .seconds("stale-if-error")
            .or(() -> stored.directives().seconds("stale-if-error"))
            .or(usualLimit);
    // A client that sends max-age wants nothing stale, unless it says otherwise (5.2.1.1).
    boolean wantsFresh = asked.hasAny("max-age") && !asked.hasAny("max-stale", "stale-if-error");
    return mayBeStale(stored)
        && !wantsFresh
        && !refuses(request, stored, now)
        && withinMaxStale(asked, stored, now)
        && limit.map(most -> isStaleAtMost(most, stored, now)).orElse(true);
  }

  public static boolean onlyIfCached(HeaderFields request) {
    return CacheControl.of(request).hasAny("only-if-cached");
  }

  private static boolean refuses(HeaderFields request, ResponseHead stored, Instant now) {
    CacheControl asked = CacheControl.of(request);
    return asked.hasAny("no-cache")
        || (!request.has("Cache-Control") && request.tokens("Pragma").contains("no-cache"))
        || Validators.needsTheOrigin(request)
        || asked.seconds("max-age").filter(most -> stored.age(now).compareTo(most) >= 0).isPresent()
        || asked
            .seconds("min-fresh")
            .filter(least -> stored.freshFor(now).compareTo(least) < 0)
            .isPresent();
  }

  private static boolean mayBeStale(ResponseHead stored) {
    return !stored
        .directives()
        .hasAny("no-cache", "must-revalidate", "proxy-revalidate", "s-maxage");
  }

  private static boolean withinMaxStale(CacheControl asked, ResponseHead stored, Instant now) {
    String most = asked.arguments().getOrDefault("max-stale", "");
    return most.isEmpty() || isStaleAtMost(CacheControl.deltaSeconds(most), stored, now);
  }

  private static boolean isStaleAtMost(Duration most, ResponseHead stored, Instant now) {
    return !stored.freshFor(now).plus(most).isNegative();
  }
}
