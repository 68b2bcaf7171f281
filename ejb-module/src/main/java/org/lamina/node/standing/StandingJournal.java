package org.lamina.node.standing;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.UUID;
import org.lamina.node.cache.CacheJournal;
import org.lamina.node.cache.CacheTable;
import org.lamina.node.database.TitleLock;
import org.lamina.node.preload.PreloadTable;

/**
 * Copies the present popularity and preload of the titles that a batch names to their tables. A
 * batch that comes twice, late or from before a crash therefore does no harm.
 */
@ApplicationScoped
class StandingJournal {
  @EJB private CacheTable cacheTable;
  @EJB private StandingTable standingTable;
  @EJB private PreloadTable preloadTable;
  @Inject private Standings standings;
  @Inject private CacheJournal cacheJournal;
  @Inject private TitleLock titleLock;
  @Inject private PendingStandings pending;

  void write(StandingBatch batch) {
    if (!cacheJournal.isLoaded()) {
      throw new IllegalStateException("the cache's index is still loading");
    }
    titleLock.hold(() -> pending.write(batch.titles(), () -> copy(batch.titles())));
  }

  /** Writes what is pending without the queue, whose messages mean nothing to the next index. */
  void flush() {
    titleLock.hold(() -> StandingBatch.split(pending.unwritten()).forEach(this::write));
  }

  private void copy(List<UUID> titles) {
    Standings.Snapshot now = standings.of(titles);
    cacheTable.introduce(now.titles());
    standingTable.write(titles, now.standings());
    preloadTable.follow(titles, now.preloads());
  }
}
