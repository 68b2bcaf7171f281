package org.lamina.node.planner;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;

/** The misses that wait for a session at an origin. The adapter asks again for each of them. */
final class Turns {
  /** For so long after a miss has asked, no fill that is only for later gets a session. */
  private static final Duration KEPT = Duration.ofSeconds(2);

  /** A miss that has not asked again within this time no longer stands before other misses. */
  private static final Duration ASKS_AGAIN = Duration.ofMillis(500);

  /** Viewings that play go first, and then the earliest deadline. */
  private static final Comparator<Turn> ORDER =
      Comparator.comparing(Turn::isNew).thenComparing(Turn::deadline);

  private record Turn(String origin, boolean isNew, Instant deadline, Instant asked) {}

  private final Map<ViewingState, Turn> waiting = new HashMap<>();

  /** Puts a miss in line, or keeps it in its place, and says how many stand before it. */
  long ask(ViewingState watcher, String origin, Instant deadline, Instant now) {
    Turn earlier = waiting.get(watcher);
    Turn turn =
        new Turn(
            origin,
            !watcher.hasPlayed(),
            earlier == null || earlier.deadline.isAfter(deadline) ? deadline : earlier.deadline,
            now);
    waiting.put(watcher, turn);
    return waiting.values().stream()
        .filter(
            other -> other.origin.equals(turn.origin) && now.isBefore(other.asked.plus(ASKS_AGAIN)))
        .filter(other -> ORDER.compare(other, turn) < 0)
        .count();
  }

  void leave(ViewingState watcher) {
    waiting.remove(watcher);
  }

  boolean isAnyAt(String origin, Instant now) {
    waiting.values().removeIf(turn -> !now.isBefore(turn.asked.plus(KEPT)));
    return waiting.values().stream().anyMatch(turn -> turn.origin.equals(origin));
  }
}
