package org.lamina.lab.bench;

import java.io.IOException;
import java.util.Map;
import org.lamina.lab.load.Audience;
import org.lamina.lab.load.Tally;

/**
 * What one sender delivered in the window, and at what cost.
 *
 * @param gaps since the first viewer arrived, not only in the window
 * @param faults the viewers that were not playing when the window closed, counted by cause
 */
record Measurement(
    String sender, int viewers, Tally delivered, Cost cost, long gaps, Map<String, Long> faults) {

  static Measurement take(Sender sender, int viewers, Titles titles, Plan plan) throws IOException {
    try (Audience audience =
        new Audience(plan.visits(titles.at(sender.base()), viewers), plan.transport())) {
      Map<String, Long> faults = audience.playUntilAllStarted(plan.startLimit());
      if (!faults.isEmpty()) {
        throw new IOException(
            "viewers of " + sender.name() + " did not start: " + Report.causes(faults));
      }
      audience.playFor(plan.warmUp());
      Cost costBefore = sender.cost();
      Tally before = audience.tally();
      audience.playFor(plan.window());
      Cost cost = sender.cost().minus(costBefore);
      Tally after = audience.tally();
      return new Measurement(
          sender.name(), viewers, after.minus(before), cost, after.gaps(), audience.faults());
    }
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
    return faults.isEmpty() && gaps == 0;
  }
}
