package org.lamina.node.cache;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.lamina.node.database.TitleLock;
import org.lamina.node.messaging.PendingChanges;
import org.lamina.node.messaging.Queues;
import org.lamina.node.planner.snapshot.CacheChange;

/**
 * Copies the index's present state to the cache table, for the titles and blocks that a batch
 * names. A batch that comes twice, late or from before a crash therefore does no harm.
 */
@ApplicationScoped
public class CacheJournal {
  @EJB private CacheBean cache;
  @EJB private CacheTable table;
  @EJB private SetAsideTable setAsides;
  @Inject private TitleLock titleLock;
  @Inject private Queues queues;

  private final PendingChanges<CacheChange> pending = new PendingChanges<>(2000);

  /** Set once the index has loaded; before that, every title would seem to be gone. */
  private volatile boolean loaded;

  public boolean isLoaded() {
    if (!loaded && cache.ready()) {
      loaded = true;
    }
    return loaded;
  }

  void changed(@Observes CacheChange change) {
    pending.note(change);
  }

  public void send() {
    pending.send(batch -> queues.send(Queues.CACHE_CHANGES, new ChangeBatch(batch).format()));
  }

  void write(ChangeBatch batch) {
    if (!isLoaded()) {
      throw new IllegalStateException("the cache's index is still loading");
    }
    titleLock.hold(() -> pending.write(batch.changes(), () -> copy(batch)));
  }

  /** Writes what is pending without the queue, whose messages mean nothing to the next index. */
  public void flush() {
    titleLock.hold(
        () -> pending.unwrittenBatches().forEach(batch -> write(new ChangeBatch(batch))));
  }

  private List<TitleState> presentStates(ChangeBatch batch) {
    List<TitleState> states = new ArrayList<>();
    batch.forEachTitle(
        (id, blocks) ->
            states.add(cache.planner().ask(planner -> TitleState.of(planner, id, blocks))));
    return states;
  }

  private void recordSetAsides(List<UUID> titles) {
    setAsides.write(
        titles,
        cache
            .planner()
            .ask(
                planner ->
                    titles.stream()
                        .flatMap(id -> planner.titles().setAsides().of(id).stream())
                        .toList()));
  }

  private void copy(ChangeBatch batch) {
    List<TitleState> states = presentStates(batch);
    // The set-asides are read after the titles and written before them, so that a pinned
    // edition is always in one of the two tables.
    recordSetAsides(states.stream().map(TitleState::id).toList());
    table.write(states);
  }
}
