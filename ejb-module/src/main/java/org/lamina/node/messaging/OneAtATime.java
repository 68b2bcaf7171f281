package org.lamina.node.messaging;

import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;

/**
 * Hands a task to an executor, where it is skipped while its last run goes on. For a timer's task
 * that the database may keep waiting, since the cache's upkeep needs the scheduler's thread.
 */
public final class OneAtATime implements Runnable {
  private final Executor executor;
  private final Runnable task;
  private final Semaphore idle = new Semaphore(1);

  public OneAtATime(Executor executor, Runnable task) {
    this.executor = executor;
    this.task = task;
  }

  @Override
  public void run() {
    executor.execute(
        () -> {
          if (idle.tryAcquire()) {
            try {
              task.run();
            } finally {
              idle.release();
            }
          }
        });
  }
}
