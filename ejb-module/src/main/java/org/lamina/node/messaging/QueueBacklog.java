package org.lamina.node.messaging;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;

/** Counts the records that are on their way from a queue to a table. */
public final class QueueBacklog {
  private long count;

  public synchronized void add() {
    count++;
  }

  public synchronized void remove() {
    if (--count <= 0) {
      notifyAll();
    }
  }

  /** Waits until no record is on its way, and tells whether that happened in time. */
  public synchronized boolean awaitEmpty(Duration timeout) throws InterruptedException {
    long end = System.nanoTime() + timeout.toNanos();
    for (long left = timeout.toNanos(); count > 0 && left > 0; left = end - System.nanoTime()) {
      NANOSECONDS.timedWait(this, left);
    }
    return count <= 0;
  }
}
