package org.lamina.node.cache;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.lamina.node.index.CachedTitle;
import org.lamina.node.plan.Titles;
import org.lamina.node.view.Preload;
import org.lamina.node.view.Standing;
import org.lamina.rtsp.api.Title;

/** Reads for the journal how titles stand now. */
@ApplicationScoped
public class Standings {
  @EJB private CacheBean cache;

  /**
   * What there is of some titles.
   *
   * @param titles by id
   * @param standings by edition
   * @param preloads by the title's id
   */
  public record Snapshot(
      Map<UUID, Title> titles, Map<UUID, Standing> standings, Map<UUID, Preload> preloads) {}

  /** Viewings can have the planner's lock between one title and the next. */
  public Snapshot of(List<UUID> ids) {
    var now = new Snapshot(new HashMap<>(), new HashMap<>(), new HashMap<>());
    Desk desk = cache.desk();
    ids.forEach(id -> desk.tell(planner -> read(planner.titles(), id, now)));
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
