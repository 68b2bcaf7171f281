package org.lamina.node.memory;

import java.time.Duration;

/** Tells when a process has become quiet with more heap than it was last left with. */
final class IdleDetector {
  static final Duration PERIOD = Duration.ofSeconds(15);

  /** A tenth of a core. */
  private static final Duration QUIET = PERIOD.dividedBy(10);

  private static final double GROWTH = 1.1;

  private Duration spent = Duration.ZERO;
  private long leftWith;
  private boolean justTrimmed;

  /**
   * Ask once in each period.
   *
   * @param cpu all that the process has used
   */
  boolean isDue(Duration cpu, long heapBytes) {
    boolean quiet = cpu.minus(spent).compareTo(QUIET) < 0;
    spent = cpu;
    if (justTrimmed) {
      justTrimmed = false;
      leftWith = quiet ? heapBytes : 0;
    }
    return quiet && heapBytes > GROWTH * leftWith;
  }

  /** A collector may give memory back a moment later, so the next period tells what is left. */
  void trimmed() {
    justTrimmed = true;
  }
}
