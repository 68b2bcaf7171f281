package org.lamina.node.webcache.fetch;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;

/** Loops and failures among futures. */
public final class FutureSteps {
  private FutureSteps() {}

  /** Starts some work. What it throws becomes the future's failure. */
  public static <T> CompletableFuture<T> start(Supplier<CompletableFuture<T>> work) {
    return CompletableFuture.<Void>completedFuture(null).thenCompose(ready -> work.get());
  }

  /** The same on another thread. */
  public static <T> CompletableFuture<T> startOn(
      Executor executor, Supplier<CompletableFuture<T>> work) {
    return CompletableFuture.<Void>completedFuture(null)
        .thenComposeAsync(ready -> work.get(), executor);
  }

  /** Takes steps, one after the other, until a condition holds. The stack does not grow. */
  public static CompletableFuture<Void> until(
      BooleanSupplier done, Supplier<CompletableFuture<?>> step) {
    var result = new CompletableFuture<Void>();
    loop(done, step, result);
    return result;
  }

  /** A failure as it was first reported. */
  public static Throwable cause(Throwable failure) {
    Throwable inner = failure.getCause();
    return failure instanceof CompletionException && inner != null ? inner : failure;
  }

  /** Goes on in another way after a failure of one type. */
  public static <T, E extends Throwable> CompletableFuture<T> recover(
      CompletableFuture<T> first, Class<E> type, Function<E, CompletableFuture<T>> instead) {
    return first.exceptionallyCompose(
        failure ->
            type.isInstance(cause(failure))
                ? instead.apply(type.cast(cause(failure)))
                : failedFuture(failure));
  }

  private static void loop(
      BooleanSupplier done, Supplier<CompletableFuture<?>> step, CompletableFuture<Void> result) {
    try {
      while (!done.getAsBoolean()) {
        CompletableFuture<?> taken = step.get();
        if (!taken.isDone()) {
          var unused =
              taken.whenComplete(
                  (value, failure) -> {
                    if (failure == null) {
                      loop(done, step, result);
                    } else {
                      result.completeExceptionally(failure);
                    }
                  });
          return;
        }
        taken.join();
      }
      result.complete(null);
    } catch (RuntimeException e) {
      result.completeExceptionally(e);
    }
  }
}
