package org.lamina.node.access;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Passes refusals on to the audit trail. Every Digest login begins with a challenge, so one counts
 * as a refusal only if no answer follows.
 */
final class AccessRefusals {
  static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final int MAX_WAITING = 2000;
  private static final String UNANSWERED = "a viewer account was asked for, and none was given";

  /** The audit trail. */
  interface Trail {
    void refused(String kind, @Nullable String user, String address, String target, String cause);
  }

  private record Challenge(String kind, String address, String target) {
    Challenge(AccessRequest request) {
      this(request.web() ? "web" : "viewing", request.host(), request.target());
    }
  }

  private final Trail trail;
  private final Map<Challenge, Instant> waiting = new ConcurrentHashMap<>();

  AccessRefusals(Trail trail) {
    this.trail = trail;
  }

  void refused(AccessRequest request, @Nullable String account, String cause) {
    record(new Challenge(request), account, cause);
  }

  void challenged(AccessRequest request, Instant now) {
    if (waiting.size() < MAX_WAITING) {
      waiting.putIfAbsent(new Challenge(request), now);
    } else {
      refused(request, null, UNANSWERED);
    }
  }

  void answered(AccessRequest request) {
    waiting.remove(new Challenge(request));
  }

  void recordUnanswered(Instant now) {
    waiting.forEach(
        (challenge, since) -> {
          if (!since.plus(TIMEOUT).isAfter(now) && waiting.remove(challenge, since)) {
            record(challenge, null, UNANSWERED);
          }
        });
  }

  private void record(Challenge challenge, @Nullable String account, String cause) {
    trail.refused(challenge.kind, account, challenge.address, challenge.target, cause);
  }
}
