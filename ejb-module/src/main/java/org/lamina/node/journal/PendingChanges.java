package org.lamina.node.journal;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import org.lamina.node.view.CacheChange;

/** The places at which the cache table has to follow. */
@ApplicationScoped
class PendingChanges extends Pending<CacheChange> {
  void changed(@Observes CacheChange change) {
    note(change);
  }
}
