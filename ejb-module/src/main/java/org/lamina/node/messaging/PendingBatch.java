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

  public void writing(List<T> changes) {
    changes.forEach(unwritten::remove);
  }

  public void notWritten(List<T> changes) {
    unwritten.addAll(changes);
  }
}
