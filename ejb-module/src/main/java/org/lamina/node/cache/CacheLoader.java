package org.lamina.node.cache;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.event.Event;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ScheduledExecutorService;
import org.lamina.adapter.api.MediaCommands;
import org.lamina.node.planner.Planner;
import org.lamina.node.planner.snapshot.CacheChange;
import org.lamina.node.planner.snapshot.StandingsChanged;

/** Loads a new planner's index from the tables and the segment files, and corrects the tables. */
@Dependent
class CacheLoader {
  @EJB private CacheTable table;
  @EJB private SetAsideTable setAsides;
  @Inject private Event<IndexLoaded> loaded;
  @Inject private Event<StandingsChanged> standingEvents;

  void load(Planner planner, MediaCommands adapter, ScheduledExecutorService alarms)
      throws IOException {
    Set<CacheChange> corrections =
        new Reconciliation(planner, adapter).run(table.load(), setAsides.toSpare());
    setAsides.writeAll(planner.titles().setAsides().all());
    loaded.fire(new IndexLoaded(planner));
    planner.titles().restored();
    new LockedPlanner(
            planner, adapter, alarms, corrections::add, standingEvents::fire, trouble -> {})
        .shrink();
    table.write(
        corrections.stream()
            .map(CacheChange::title)
            .distinct()
            .map(id -> TitleState.of(planner, id, null))
            .toList());
  }
}
