package org.lamina.adapter.runtime;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Logger;

/** A fixed pool on borrowed threads, for all that may wait: beans, the disk, DNS. */
public final class Workers implements Executor, AutoCloseable {
  /** Taken by one worker after another, behind all that was queued before it. */
  private final Runnable stop = new FutureTask<>(() -> true);

  private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();
  private final CountDownLatch stopped;

  /** What is left of the batch that a worker runs, if it runs one. */
  @SuppressWarnings("ThreadLocalUsage") // A batch takes only its own pool's tasks.
  private final ThreadLocal<Queue<Runnable>> batch = new ThreadLocal<>();

  public Workers(int count, Executor threads) {
    stopped = new CountDownLatch(count);
    for (int i = 0; i < count; i++) {
      threads.execute(this::work);
    }
  }

  @Override
  public void execute(Runnable task) {
    Queue<Runnable> own = batch.get();
    (own == null ? tasks : own).add(task);
  }

  /**
   * Runs some tasks on one worker, and after them, in order, whatever they give to this pool. So
   * none of them may wait for a task of this pool.
   */
  public void executeTogether(List<Runnable> first) {
    tasks.add(
        () -> {
          Queue<Runnable> own = new ArrayDeque<>(first);
          batch.set(own);
          try {
            while (!own.isEmpty()) {
              Async.guarded(own.remove());
            }
          } finally {
            batch.remove();
          }
        });
  }

  /** An executor that runs its tasks in this pool one at a time, in order. */
  public Executor inOrder() {
    return new InOrder();
  }

  /** Finishes what is queued, waiting ten seconds at most. */
  @Override
  public void close() {
    tasks.add(stop);
    try {
      if (!stopped.await(10, SECONDS)) {
        Logger.getLogger(Workers.class.getName()).warning("a worker of the adapter did not stop");
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void work() {
    try {
      boolean more;
      do {
        more = runNext();
      } while (more);
      tasks.add(stop);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    } finally {
      stopped.countDown();
    }
  }

  /** In a frame of its own, so that a waiting worker holds nothing of its last task. */
  private boolean runNext() throws InterruptedException {
    Runnable task = tasks.take();
    if (task.equals(stop)) {
      return false;
    }
    Async.guarded(task);
    return true;
  }

  private final class InOrder implements Executor {
    private final Queue<Runnable> waiting = new ConcurrentLinkedQueue<>();
    private final AtomicInteger count = new AtomicInteger();

    @Override
    public void execute(Runnable task) {
      waiting.add(task);
      if (count.getAndIncrement() == 0) {
        Workers.this.execute(this::drain);
      }
    }

    private void drain() {
      do {
        Async.guarded(waiting.remove());
      } while (count.decrementAndGet() > 0);
    }
  }
}
