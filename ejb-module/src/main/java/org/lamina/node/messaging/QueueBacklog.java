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

  /** Says whether all arrived in that time. */
  public synchronized boolean awaitEmpty(Duration patience) throws InterruptedException {
    long end = System.nanoTime() + patience.toNanos();
    for (long left = patience.toNanos(); count > 0 && left > 0; left = end - System.nanoTime()) {
      NANOSECONDS.timedWait(this, left);
    }
    return count <= 0;
  }
}
