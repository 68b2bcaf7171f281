package org.lamina.node.messaging;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;

/** Gathers what several threads bring at about the same time, and writes it all at once. */
public final class GroupCommit<T> {
  private final class Batch {
    final List<T> items = new ArrayList<>();
    final CountDownLatch room = new CountDownLatch(maxItems);
    final CompletableFuture<Boolean> written = new CompletableFuture<>();
  }

  private final int maxItems;
  private final Duration maxWait;
  private final Consumer<List<T>> writer;
  private Batch open;

  /**
   * @param maxWait how long the first item waits for others, unless there are {@code maxItems}
   *     sooner
   */
  public GroupCommit(int maxItems, Duration maxWait, Consumer<List<T>> writer) {
    this.maxItems = maxItems;
    this.maxWait = maxWait;
    this.writer = writer;
    open = new Batch();
  }

  /**
   * Returns once the item is written. If that fails, every caller of that batch gets the exception.
   *
   * @return how many items came before this one in its batch
   */
  public int write(T item) {
    Batch batch;
    int place;
    synchronized (this) {
      batch = open;
      place = batch.items.size();
      batch.items.add(item);
      batch.room.countDown();
      if (batch.items.size() == maxItems) {
        close(batch);
      }
    }
    if (place == 0) {
      lead(batch);
    }
    batch.written.join();
    return place;
  }

  private void lead(Batch batch) {
    try {
      batch.room.await(maxWait.toNanos(), NANOSECONDS);
    } catch (InterruptedException hurried) {
      Thread.currentThread().interrupt();
    }
    close(batch);
    try {
      writer.accept(batch.items);
      batch.written.complete(true);
    } catch (RuntimeException | Error failure) {
      batch.written.completeExceptionally(failure);
    }
  }

  private synchronized void close(Batch batch) {
    if (batch.equals(open)) {
      open = new Batch();
    }
  }
}
