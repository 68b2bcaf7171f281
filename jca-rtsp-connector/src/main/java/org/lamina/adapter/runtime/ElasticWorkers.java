package org.lamina.adapter.runtime;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A pool that borrows threads only while it has work, up to a limit. No call waits. */
public final class ElasticWorkers implements Executor {
  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final int limit;
  private final Executor threads;
  private final Deque<Runnable> tasks = new ArrayDeque<>();
  private int running;
  private int idle;

  /**
   * @param threads gives each task a thread of its own, and returns at once
   */
  public ElasticWorkers(int limit, Executor threads) {
    this.limit = limit;
    this.threads = threads;
  }

  @Override
  public synchronized void execute(Runnable task) {
    tasks.addLast(task);
    staff();
  }

  /** For a task that goes before those that are queued. */
  public synchronized void executeFirst(Runnable task) {
    tasks.addFirst(task);
    staff();
  }

  /** Runs a task only if half of the threads are left for others. */
  public synchronized void offer(Runnable task) {
    if (running - idle + tasks.size() < limit / 2) {
      execute(task);
    }
  }

  private void staff() {
    notifyAll();
    if (tasks.size() > idle && running < limit) {
      running++;
      idle++;
      threads.execute(this::work);
    }
  }

  private void work() {
    for (Runnable task = take(); task != null; task = take()) {
      Async.guarded(task);
      synchronized (this) {
        idle++;
      }
    }
  }

  /** Null once the thread is to be given back. */
  private synchronized @Nullable Runnable take() {
    long until = System.nanoTime() + IDLE_NANOS;
    try {
      while (tasks.isEmpty() && until - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, until - System.nanoTime());
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    }
    idle--;
    running -= tasks.isEmpty() ? 1 : 0;
    return tasks.poll();
  }
}
