package org.lamina.node.startup;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.Set;
import java.util.UUID;
import java.util.logging.Logger;
import org.lamina.node.cache.IndexLoaded;
import org.lamina.node.pin.PinTable;
import org.lamina.node.planner.Titles;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.snapshot.Preload;
import org.lamina.node.planner.snapshot.StandingsChanged;
import org.lamina.node.preload.PreloadRecord;
import org.lamina.node.preload.PreloadTable;
import org.lamina.node.standing.StandingTable;

/** Gives the planner, at start and before it evicts anything, its popularity, pins and preloads. */
@ApplicationScoped
class Restoration {
  private static final Logger LOG = Logger.getLogger(Restoration.class.getName());

  @EJB private StandingTable standings;
  @EJB private PinTable pinTable;

  @EJB private PreloadTable preloads;
  @Inject private Event<StandingsChanged> changed;

  void restore(@Observes IndexLoaded loaded) {
    Titles titles = loaded.planner().titles();
    standings.clearLocks();
    standings.load((edition, memory) -> remember(titles, edition, memory));
    titles.pinOnly(pinTable.load());
    for (PreloadRecord preload : preloads.load()) {
      CachedTitle title = titles.index().ofEdition(preload.edition());
      if (title != null) {
        // After a restore without the cache, what was meant to stay on disk is fetched again.
        boolean lost =
            preload.state() == Preload.State.DONE && titles.isPinned(title) && title.bytes() == 0;
        titles
            .preloads()
            .restore(
                title,
                preload.until(),
                preload.offPeak(),
                lost ? Preload.State.WAITING : preload.state(),
                preload.cause());
      } else {
        preload.restoreWithoutTitle(titles);
        changed.fire(new StandingsChanged(Set.of(preload.title())));
      }
    }
  }

  private void remember(Titles titles, UUID edition, byte[] memory) {
    CachedTitle title = titles.index().ofEdition(edition);
    if (title != null) {
      try {
        titles.restoreStanding(title, memory);
      } catch (IOException | RuntimeException unreadable) {
        LOG.warning(
            () ->
                "the popularity of title "
                    + title.id()
                    + " cannot be read, and starts anew: "
                    + unreadable);
        changed.fire(new StandingsChanged(Set.of(title.id())));
      }
    }
  }
}
