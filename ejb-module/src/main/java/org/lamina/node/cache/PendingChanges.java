package org.lamina.node.cache;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import org.lamina.node.messaging.PendingBatch;
import org.lamina.node.planner.snapshot.CacheChange;

/** The titles and blocks whose rows in the cache table are out of date. */
@ApplicationScoped
class PendingChanges extends PendingBatch<CacheChange> {
  void changed(@Observes CacheChange change) {
    note(change);
  }
}
