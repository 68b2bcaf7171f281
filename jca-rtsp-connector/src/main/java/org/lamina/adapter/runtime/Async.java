package org.lamina.adapter.runtime;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.channel.EventLoop;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.lamina.media.Refusal;

/** Follows up on futures so that no failure goes unseen. */
public final class Async {
  private static final Logger LOG = Logger.getLogger(Async.class.getName());

  private Async() {}

  /** A step that can refuse. */
  public interface Step<T> {
    T run() throws Refusal;
  }

  /** Begins longer work on an executor, with a refusal to begin as the future's failure. */
  public static <T> CompletableFuture<T> begin(Executor executor, Step<CompletableFuture<T>> step) {
    CompletableFuture<T> result = new CompletableFuture<>();
    executor.execute(
        () -> {
          try {
            then(step.run(), Runnable::run, result::complete, result::completeExceptionally);
          } catch (Refusal | RuntimeException | Error failure) {
            result.completeExceptionally(failure);
          }
        });
    return result;
  }

  /** Runs a step now, with its refusal as the future's failure. */
  public static <T> CompletableFuture<T> now(Step<T> step) {
    return on(Runnable::run, step);
  }

  /** Runs a step on an executor, with its refusal as the future's failure. */
  public static <T> CompletableFuture<T> on(Executor executor, Step<T> step) {
    return begin(executor, () -> CompletableFuture.completedFuture(step.run()));
  }

  /** Calls one of the two on an executor once the future is done. */
  @SuppressWarnings("FutureReturnValueIgnored") // What the two throw is logged here.
  public static <T> void then(
      CompletableFuture<T> future,
      Executor executor,
      Consumer<T> success,
      Consumer<Refusal> failure) {
    future.whenComplete(
        (value, thrown) ->
            executor.execute(
                () ->
                    guarded(
                        () -> {
                          if (thrown == null) {
                            success.accept(value);
                          } else {
                            failure.accept(refusal(thrown));
                          }
                        })));
  }

  /** Runs a task on an event loop after a delay. The task checks whether it is still wanted. */
  @SuppressWarnings("FutureReturnValueIgnored") // What the task throws is logged here.
  public static void later(EventLoop loop, long millis, Runnable task) {
    loop.schedule(() -> guarded(task), millis, MILLISECONDS);
  }

  /**
   * Runs a task, and logs what it throws, so that one viewing's fault ends no other's work and no
   * worker.
   */
  public static void guarded(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | Error failure) {
      LOG.log(Level.SEVERE, "a task of the adapter failed", failure);
    }
  }

  /** The refusal behind a failure. Anything else is Lamina's own fault, and is logged. */
  public static Refusal refusal(Throwable failure) {
    Throwable cause =
        failure instanceof CompletionException ? requireNonNull(failure.getCause()) : failure;
    if (cause instanceof Refusal refusal) {
      return refusal;
    }
    LOG.log(Level.SEVERE, "a request failed unexpectedly", cause);
    return new Refusal(Refusal.Kind.INTERNAL_ERROR, "internal error: " + cause);
  }
}
