package org.lamina.lab.bench;

import java.io.IOException;
import java.util.Map;
import java.util.OptionalDouble;
import org.lamina.lab.load.Audience;
import org.lamina.lab.load.Tally;
import org.lamina.lab.load.Transport;

/**
 * What one sender delivered in the window, and at what cost.
 *
 * @param earlier what it delivered from the first viewer's arrival until the window
 * @param faults the viewers that were not playing when the window closed, counted by cause
 * @param longestPause of its JVM in the window, in milliseconds
 */
record Measurement(
    String sender,
    int viewers,
    Tally delivered,
    Cost cost,
    Tally earlier,
    Map<String, Long> faults,
    OptionalDouble longestPause) {
  static Measurement take(Sender sender, Transport transport, int viewers, Plan plan)
      throws IOException {
    System.err.println(
        "Measuring " + sender.name() + " with " + viewers + " viewers over " + transport);
    try (Audience audience = new Audience(plan.visits(sender.titles(), viewers), transport)) {
      Map<String, Long> faults = audience.playUntilAllStarted(plan.startLimit());
      if (!faults.isEmpty()) {
        throw new IOException(
            "viewers of " + sender.name() + " did not start: " + BenchReport.causes(faults));
      }
      audience.playFor(plan.warmUp());
      Pauses pauses = sender.pauses().orElse(null);
      int earlierPauses = pauses == null ? 0 : pauses.all().size();
      Cost costBefore = sender.cost();
      Tally before = audience.tally();
      audience.playFor(plan.window());
      Cost cost = sender.cost().minus(costBefore);
      return new Measurement(
          sender.name(),
          viewers,
          audience.tally().minus(before),
          cost,
          before,
          audience.faults(),
          pauses == null
              ? OptionalDouble.empty()
              : OptionalDouble.of(pauses.longestAfter(earlierPauses)));
    }
  }

  long gaps() {
    return earlier.gaps() + delivered.gaps();
  }

  double gigabits() {
    return delivered.bytes() * 8 / 1e9;
  }

  double serverSecondsPerGigabit() {
    return cost.server() / gigabits();
  }

  double totalSecondsPerGigabit() {
    return (cost.server() + cost.database()) / gigabits();
  }

  /** Whether every viewer played throughout and lost nothing. */
  boolean clean() {
    return faults.isEmpty() && gaps() == 0;
  }
}
