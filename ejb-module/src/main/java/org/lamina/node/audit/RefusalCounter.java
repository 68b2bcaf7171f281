package org.lamina.node.audit;

import jakarta.enterprise.context.ApplicationScoped;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * Counts refused attempts until the journal has them. Every attempt is counted, but an hour has a
 * bounded number of rows, and a row a bounded number of messages, whatever a flood sends.
 */
@ApplicationScoped
class RefusalCounter {
  static final int DETAILED_ROWS = 500;

  /** So that one flood does not hide what others try. */
  static final int DETAILED_ROWS_PER_ADDRESS = 50;

  static final int ADDRESS_ROWS = 500;
  static final int PROMPT_MESSAGES = 10;
  static final Duration LATER_MESSAGES = Duration.ofMinutes(1);

  private final Map<RefusedAttempt, Tally> ofTheHour = new HashMap<>();
  private final Map<String, Integer> detailedByAddress = new HashMap<>();
  private final Map<UUID, Tally> unsent = new LinkedHashMap<>();
  private Instant hour = Instant.MIN;
  private int detailed;

  private static final class Tally {
    RefusalCount row;
    int messages;
    Instant due = Instant.MIN;

    Tally(RefusalCount row) {
      this.row = row;
    }
  }

  synchronized void note(RefusedAttempt attempt, Instant now) {
    turnTo(now.truncatedTo(ChronoUnit.HOURS));
    Tally tally =
        ofTheHour.computeIfAbsent(
            rowFor(attempt),
            key -> new Tally(new RefusalCount(UUID.randomUUID(), key, now, now, 0)));
    tally.row = tally.row.again(now);
    unsent.put(tally.row.id(), tally);
  }

  /** The rows that have changed and should be sent by then. */
  synchronized List<RefusalCount> due(Instant now) {
    return unsent.values().stream()
        .filter(tally -> !tally.due.isAfter(now))
        .map(tally -> tally.row)
        .toList();
  }

  /** Takes note that the queue has stored these rows. */
  synchronized void sent(List<RefusalCount> rows, Instant now) {
    for (RefusalCount row : rows) {
      Tally tally = unsent.get(row.id());
      if (tally != null) {
        tally.messages++;
        tally.due = tally.messages < PROMPT_MESSAGES ? Instant.MIN : now.plus(LATER_MESSAGES);
        if (tally.row.attempts() == row.attempts()) {
          unsent.remove(row.id());
        }
      }
    }
  }

  private void turnTo(Instant present) {
    // Threads that read the clock around the full hour arrive in any order.
    if (present.isAfter(hour) || present.plus(1, ChronoUnit.HOURS).isBefore(hour)) {
      hour = present;
      ofTheHour.clear();
      detailedByAddress.clear();
      detailed = 0;
    }
  }

  private RefusedAttempt rowFor(RefusedAttempt attempt) {
    if (ofTheHour.containsKey(attempt)) {
      return attempt;
    }
    if (detailed < DETAILED_ROWS
        && detailedByAddress.getOrDefault(attempt.address(), 0) < DETAILED_ROWS_PER_ADDRESS) {
      detailed++;
      detailedByAddress.merge(attempt.address(), 1, Integer::sum);
      return attempt;
    }
    RefusedAttempt folded = attempt.anyFromItsAddress();
    return ofTheHour.containsKey(folded) || ofTheHour.size() - detailed < ADDRESS_ROWS
        ? folded
        : attempt.anyOfItsKind();
  }
}
