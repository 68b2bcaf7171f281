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
  private final class Load {
    final List<T> items = new ArrayList<>();
    final CountDownLatch room = new CountDownLatch(most);
    final CompletableFuture<Boolean> written = new CompletableFuture<>();
  }

  private final int most;
  private final Duration patience;
  private final Consumer<List<T>> writer;
  private Load open;

  /**
   * @param patience how long the first item waits for others, unless there are {@code most} sooner
   */
  public GroupCommit(int most, Duration patience, Consumer<List<T>> writer) {
    this.most = most;
    this.patience = patience;
    this.writer = writer;
    open = new Load();
  }

  /**
   * Returns once the item is written. If that fails, it throws to all that were with it.
   *
   * @return how many of those came before it
   */
  public int write(T item) {
    Load load;
    int place;
    synchronized (this) {
      load = open;
      place = load.items.size();
      load.items.add(item);
      load.room.countDown();
      if (load.items.size() == most) {
        close(load);
      }
    }
    if (place == 0) {
      lead(load);
    }
    load.written.join();
    return place;
  }

  private void lead(Load load) {
    try {
      load.room.await(patience.toNanos(), NANOSECONDS);
    } catch (InterruptedException hurried) {
      Thread.currentThread().interrupt();
    }
    close(load);
    try {
      writer.accept(load.items);
      load.written.complete(true);
    } catch (RuntimeException | Error failure) {
      load.written.completeExceptionally(failure);
    }
  }

  private synchronized void close(Load load) {
    if (load.equals(open)) {
      open = new Load();
    }
  }
}
