package org.lamina.node.standing;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.lamina.media.title.Title;
import org.lamina.node.cache.CacheBean;
import org.lamina.node.cache.CacheJournal;
import org.lamina.node.cache.CacheTable;
import org.lamina.node.cache.LockedPlanner;
import org.lamina.node.database.TitleLock;
import org.lamina.node.messaging.PendingChanges;
import org.lamina.node.messaging.Queues;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.snapshot.Preload;
import org.lamina.node.planner.snapshot.Standing;
import org.lamina.node.planner.snapshot.StandingsChanged;
import org.lamina.node.preload.PreloadTable;

/**
 * Copies the present popularity and preload of the titles that a batch names to their tables. A
 * batch that comes twice, late or from before a crash therefore does no harm.
 */
@ApplicationScoped
public class StandingJournal {
  @EJB private CacheTable cacheTable;
  @EJB private StandingTable standingTable;
  @EJB private PreloadTable preloadTable;
  @EJB private CacheBean cache;
  @Inject private CacheJournal cacheJournal;
  @Inject private TitleLock titleLock;
  @Inject private Queues queues;

  private final PendingChanges<UUID> pending = new PendingChanges<>(500);

  void changed(@Observes StandingsChanged event) {
    event.titles().forEach(pending::note);
  }

  public void send() {
    pending.send(batch -> queues.send(Queues.STANDINGS, new StandingBatch(batch).format()));
  }

  void write(StandingBatch batch) {
    if (!cacheJournal.isLoaded()) {
      throw new IllegalStateException("the cache's index is still loading");
    }
    titleLock.hold(() -> pending.write(batch.titles(), () -> copy(batch.titles())));
  }

  /** Writes what is pending without the queue, whose messages mean nothing to the next index. */
  public void flush() {
    titleLock.hold(
        () -> pending.unwrittenBatches().forEach(batch -> write(new StandingBatch(batch))));
  }

  /** Takes the planner's lock for each title apart, so that viewings are not held up. */
  private void copy(List<UUID> ids) {
    Map<UUID, Title> titles = new HashMap<>();
    Map<UUID, Standing> standingsByEdition = new HashMap<>();
    Map<UUID, Preload> preloads = new HashMap<>();
    LockedPlanner locked = cache.planner();
    for (UUID id : ids) {
      locked.tell(
          planner -> {
            CachedTitle title = planner.index().withId(id);
            if (title != null) {
              titles.put(id, title.title());
              standingsByEdition.put(title.title().edition(), planner.titles().standing(title));
            }
            planner.titles().preloads().get(id).ifPresent(preload -> preloads.put(id, preload));
          });
    }
    cacheTable.introduce(titles);
    standingTable.write(ids, standingsByEdition);
    preloadTable.follow(ids, preloads);
  }
}
