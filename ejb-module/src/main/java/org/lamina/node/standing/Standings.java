package org.lamina.node.standing;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.lamina.media.title.Title;
import org.lamina.node.cache.CacheBean;
import org.lamina.node.cache.LockedPlanner;
import org.lamina.node.planner.Titles;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.snapshot.Preload;
import org.lamina.node.planner.snapshot.Standing;

/** Reads titles' present popularity and preloads from the planner. */
@ApplicationScoped
class Standings {
  @EJB private CacheBean cache;

  /**
   * What the planner has of some titles; one that is gone is left out.
   *
   * @param titles by id
   * @param standings by edition
   * @param preloads by the title's id
   */
  record Snapshot(
      Map<UUID, Title> titles, Map<UUID, Standing> standings, Map<UUID, Preload> preloads) {}

  /** Takes the planner's lock for each title apart, so that viewings are not held up. */
  Snapshot of(List<UUID> ids) {
    var now = new Snapshot(new HashMap<>(), new HashMap<>(), new HashMap<>());
    LockedPlanner locked = cache.planner();
    ids.forEach(id -> locked.tell(planner -> read(planner.titles(), id, now)));
    return now;
  }

  private static void read(Titles titles, UUID id, Snapshot into) {
    CachedTitle title = titles.index().withId(id);
    if (title != null) {
      into.titles().put(id, title.title());
      into.standings().put(title.title().edition(), titles.standing(title));
    }
    titles.preloads().get(id).ifPresent(preload -> into.preloads().put(id, preload));
  }
}
