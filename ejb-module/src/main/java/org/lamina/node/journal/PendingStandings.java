package org.lamina.node.journal;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import java.util.UUID;
import org.lamina.node.view.StandingsChanged;

/** The titles for which the tables of popularity and preloads have to follow. */
@ApplicationScoped
class PendingStandings extends Pending<UUID> {
  void changed(@Observes StandingsChanged event) {
    event.titles().forEach(this::note);
  }
}
