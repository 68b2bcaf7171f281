package org.lamina.node.messaging;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import jakarta.enterprise.concurrent.ManagedThreadFactory;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;

/**
 * Repeats a task several times a second, on a thread of its own. The container's scheduler sets a
 * context up for each run, which would be half of what an idle node does.
 */
public final class RepeatingTask {
  private final ScheduledExecutorService thread;
  private final Future<?> runs;

  public RepeatingTask(ManagedThreadFactory threads, Runnable task, long periodMillis) {
    thread = Executors.newSingleThreadScheduledExecutor(threads);
    runs = thread.scheduleWithFixedDelay(task, periodMillis, periodMillis, MILLISECONDS);
  }

  /** A run that has begun goes on. */
  public void stop() {
    runs.cancel(false);
    thread.shutdown();
  }
}
