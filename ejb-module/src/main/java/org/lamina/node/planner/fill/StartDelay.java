package org.lamina.node.planner.fill;

import java.time.Duration;

/**
 * How long an origin takes from a fill's order to the block that it was ordered for: the round
 * trips of a session's set-up, and a lead-in. Smoothed as TCP does a round trip (RFC 6298).
 */
final class StartDelay {
  private double mean = -1;
  private double deviation;

  void sample(Duration taken) {
    double seconds = taken.toMillis() / 1000.0;
    deviation = mean < 0 ? seconds / 4 : 0.75 * deviation + 0.25 * Math.abs(seconds - mean);
    mean = mean < 0 ? seconds : 0.875 * mean + 0.125 * seconds;
  }

  double meanSeconds() {
    return mean;
  }

  /** What few fills will exceed. */
  double boundSeconds() {
    return mean + 4 * deviation;
  }
}
