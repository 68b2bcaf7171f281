package org.lamina.node.messaging;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.logging.Logger;

/**
 * The changes that have not reached their table yet, and go there through a queue in batches. A
 * change is struck off before the index is read for it, so one that comes again meanwhile is kept.
 *
 * @param <T> names something that has changed
 */
public final class PendingChanges<T> {
  private static final Logger LOG = Logger.getLogger(PendingChanges.class.getName());

  private final Set<T> unsent = ConcurrentHashMap.newKeySet();
  private final Set<T> unwritten = ConcurrentHashMap.newKeySet();
  private final int batchSize;

  /** Keeps an outage to one line of the log. */
  private volatile boolean failing;

  /** The size of a batch bounds a message's size and a transaction's length. */
  public PendingChanges(int batchSize) {
    this.batchSize = batchSize;
  }

  public void note(T change) {
    unwritten.add(change);
    unsent.add(change);
  }

  /** Hands the unsent changes to a queue. What the queue refuses is unsent again. */
  public void send(Consumer<List<T>> queue) {
    for (List<T> batch : batches(takeUnsent())) {
      try {
        queue.accept(batch);
        failing = false;
      } catch (RuntimeException e) {
        batch.forEach(this::note);
        if (!failing) {
          LOG.warning("A queue refused changes to the tables, which will be sent again: " + e);
        }
        failing = true;
      }
    }
  }

  /** Runs the writing of some changes. If it throws, they count as unwritten again. */
  public void write(List<T> changes, Runnable writing) {
    changes.forEach(unwritten::remove);
    try {
      writing.run();
    } catch (RuntimeException e) {
      unwritten.addAll(changes);
      throw e;
    }
  }

  /** The changes that are unsent, and those that are still in the queue. */
  public List<List<T>> unwrittenBatches() {
    return batches(new ArrayList<>(unwritten));
  }

  List<T> takeUnsent() {
    List<T> taken = new ArrayList<>(unsent);
    taken.forEach(unsent::remove);
    return taken;
  }

  private List<List<T>> batches(List<T> all) {
    List<List<T>> batches = new ArrayList<>();
    for (int from = 0; from < all.size(); from += batchSize) {
      batches.add(all.subList(from, Math.min(all.size(), from + batchSize)));
    }
    return batches;
  }
}
