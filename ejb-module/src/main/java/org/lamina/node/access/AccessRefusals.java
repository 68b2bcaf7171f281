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
  static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final int MAX_WAITING = 2000;
  private static final String UNANSWERED = "a viewer account was asked for, and none was given";

  /** The audit trail. */
  interface Trail {
    void refused(String kind, @Nullable String user, String address, String target, String cause);
  }

  private record Asked(String kind, String address, String target) {
    Asked(AccessRequest attempt) {
      this(attempt.web() ? "web" : "viewing", attempt.host(), attempt.target());
    }
  }

  private final Trail trail;
  private final Map<Asked, Instant> waiting = new ConcurrentHashMap<>();

  AccessRefusals(Trail trail) {
    this.trail = trail;
  }

  void refused(AccessRequest attempt, @Nullable String account, String cause) {
    record(new Asked(attempt), account, cause);
  }

  void challenged(AccessRequest attempt, Instant now) {
    if (waiting.size() < MAX_WAITING) {
      waiting.putIfAbsent(new Asked(attempt), now);
    } else {
      refused(attempt, null, UNANSWERED);
    }
  }

  void answered(AccessRequest attempt) {
    waiting.remove(new Asked(attempt));
  }

  void recordUnanswered(Instant now) {
    waiting.forEach(
        (asked, since) -> {
          if (!since.plus(PATIENCE).isAfter(now) && waiting.remove(asked, since)) {
            record(asked, null, UNANSWERED);
          }
        });
  }

  private void record(Asked asked, @Nullable String account, String cause) {
    trail.refused(asked.kind, account, asked.address, asked.target, cause);
  }
}
