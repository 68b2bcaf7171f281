package org.lamina.adapter.jca;

import jakarta.resource.spi.work.HintsContext;
import jakarta.resource.spi.work.Work;
import jakarta.resource.spi.work.WorkContext;
import jakarta.resource.spi.work.WorkContextProvider;
import jakarta.resource.spi.work.WorkException;
import jakarta.resource.spi.work.WorkManager;
import java.io.Serial;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;

/** Gives each task one of the container's threads, with the application's class loader. */
record WorkThreads(WorkManager work, ClassLoader loader) implements Executor {
  private static final long START_TIMEOUT_MILLIS = 30_000;

  /** Returns once the task runs: queued behind tasks that never end, it would never start. */
  @Override
  public void execute(Runnable task) {
    try {
      work.startWork(new LongWork(task, loader), START_TIMEOUT_MILLIS, null, null);
    } catch (WorkException e) {
      throw new RejectedExecutionException("the WorkManager has no thread for the adapter", e);
    }
  }

  private record LongWork(Runnable task, ClassLoader loader) implements Work, WorkContextProvider {
    @Serial private static final long serialVersionUID = 1L;

    @Override
    public void run() {
      Thread thread = Thread.currentThread();
      ClassLoader containerLoader = thread.getContextClassLoader();
      String name = thread.getName();
      thread.setContextClassLoader(loader);
      try {
        task.run();
      } finally {
        thread.setContextClassLoader(containerLoader);
        thread.setName(name);
      }
    }

    /** Nothing to do: closing the engine ends its tasks, in the order that they need. */
    @Override
    public void release() {}

    @Override
    public List<WorkContext> getWorkContexts() {
      var hints = new HintsContext();
      hints.setHint(HintsContext.LONGRUNNING_HINT, true);
      return List.of(hints);
    }
  }
}
