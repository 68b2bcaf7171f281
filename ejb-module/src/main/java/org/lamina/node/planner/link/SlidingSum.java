package org.lamina.node.planner.link;

import java.time.Instant;
import java.util.Arrays;

/** A sum over the last few seconds, kept in steps of a tenth of a second. */
final class SlidingSum {
  private static final int STEPS_PER_SECOND = 10;

  private final long[] steps;
  private long newest;

  SlidingSum(int seconds) {
    steps = new long[seconds * STEPS_PER_SECOND];
  }

  void add(Instant now, long amount) {
    advance(now);
    steps[Math.floorMod(newest, steps.length)] += amount;
  }

  long sum(Instant now) {
    advance(now);
    return Arrays.stream(steps).sum();
  }

  long perSecond(Instant now) {
    return sum(now) * STEPS_PER_SECOND / steps.length;
  }

  private void advance(Instant now) {
    long step = now.toEpochMilli() * STEPS_PER_SECOND / 1000;
    for (long stale = Math.max(newest, step - steps.length) + 1; stale <= step; stale++) {
      steps[Math.floorMod(stale, steps.length)] = 0;
    }
    newest = step;
  }
}
