package org.lamina.node.messaging;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The changes that have not reached the table yet. A change is struck off before the index is read
 * for it, so one that comes again meanwhile is kept.
 */
public abstract class PendingBatch<T> {
  private final Set<T> unsent = ConcurrentHashMap.newKeySet();
  private final Set<T> unwritten = ConcurrentHashMap.newKeySet();

  public void note(T change) {
    unwritten.add(change);
    unsent.add(change);
  }

  public List<T> takeUnsent() {
    List<T> taken = new ArrayList<>(unsent);
    taken.forEach(unsent::remove);
    return taken;
  }

  /** The changes that are unsent, and those that are still in the queue. */
  public List<T> unwritten() {
    return new ArrayList<>(unwritten);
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
}
