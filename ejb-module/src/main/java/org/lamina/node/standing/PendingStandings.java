package org.lamina.node.standing;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import java.util.UUID;
import org.lamina.node.messaging.PendingBatch;
import org.lamina.node.planner.snapshot.StandingsChanged;

/** The titles for which the tables of popularity and preloads have to follow. */
@ApplicationScoped
class PendingStandings extends PendingBatch<UUID> {
  void changed(@Observes StandingsChanged event) {
    event.titles().forEach(this::note);
  }
}
