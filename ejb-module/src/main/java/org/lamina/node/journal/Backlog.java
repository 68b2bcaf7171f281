package org.lamina.node.journal;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;

/** Counts the records that are on their way from a queue to a table. */
final class Backlog {
  private long count;

  synchronized void add() {
    count++;
  }

  synchronized void remove() {
    if (--count <= 0) {
      notifyAll();
    }
  }

  /** Says whether all arrived in that time. */
  synchronized boolean awaitEmpty(Duration patience) throws InterruptedException {
    long end = System.nanoTime() + patience.toNanos();
    for (long left = patience.toNanos(); count > 0 && left > 0; left = end - System.nanoTime()) {
      NANOSECONDS.timedWait(this, left);
    }
    return count <= 0;
  }
}
