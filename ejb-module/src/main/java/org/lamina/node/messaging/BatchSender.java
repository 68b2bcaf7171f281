package org.lamina.node.messaging;

import java.util.List;
import java.util.function.Consumer;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sends what is pending to a queue, in batches. What the queue refuses is pending again.
 *
 * @param <T> names something that has changed
 */
public final class BatchSender<T> implements Runnable {
  private static final Logger LOG = Logger.getLogger(BatchSender.class.getName());

  private final PendingBatch<T> pending;
  private final int batchSize;
  private final Consumer<List<T>> send;

  /** Keeps an outage to one line of the log. */
  private volatile boolean failing;

  public BatchSender(PendingBatch<T> pending, int batchSize, Consumer<List<T>> send) {
    this.pending = pending;
    this.batchSize = batchSize;
    this.send = send;
  }

  public static <T> Stream<List<T>> batches(List<T> all, int size) {
    return IntStream.iterate(0, from -> from < all.size(), from -> from + size)
        .mapToObj(from -> all.subList(from, Math.min(all.size(), from + size)));
  }

  @Override
  public void run() {
    batches(pending.takeUnsent(), batchSize).forEach(this::offer);
  }

  private void offer(List<T> batch) {
    try {
      send.accept(batch);
      failing = false;
    } catch (RuntimeException e) {
      batch.forEach(pending::note);
      if (!failing) {
        LOG.warning("A queue refused changes to the tables, which will be sent again: " + e);
      }
      failing = true;
    }
  }
}
