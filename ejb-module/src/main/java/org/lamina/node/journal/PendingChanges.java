package org.lamina.node.journal;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.lamina.node.view.CacheChange;

/**
 * The changes that have not reached the table yet. A change is struck off before the index is read
 * for it, so one that comes again meanwhile is kept.
 */
@ApplicationScoped
class PendingChanges {
  private final Set<CacheChange> unsent = ConcurrentHashMap.newKeySet();
  private final Set<CacheChange> unwritten = ConcurrentHashMap.newKeySet();

  void note(@Observes CacheChange change) {
    unwritten.add(change);
    unsent.add(change);
  }

  List<CacheChange> takeUnsent() {
    List<CacheChange> taken = new ArrayList<>(unsent);
    taken.forEach(unsent::remove);
    return taken;
  }

  /** Those that are unsent, and those that are still in the queue. */
  List<CacheChange> unwritten() {
    return new ArrayList<>(unwritten);
  }

  void writing(List<CacheChange> changes) {
    changes.forEach(unwritten::remove);
  }

  void notWritten(List<CacheChange> changes) {
    unwritten.addAll(changes);
  }
}
