package org.lamina.node.standing;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import java.util.UUID;
import org.lamina.node.messaging.PendingBatch;
import org.lamina.node.planner.snapshot.StandingsChanged;

/** The titles whose rows in the tables of popularity and preloads are out of date. */
@ApplicationScoped
class PendingStandings extends PendingBatch<UUID> {
  void changed(@Observes StandingsChanged event) {
    event.titles().forEach(this::note);
  }
}
