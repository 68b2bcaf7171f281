package org.lamina.node.planner.viewing;

import java.time.InstantSource;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.WeakHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.lamina.media.Refusal;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.fill.RunningFill;
import org.lamina.node.planner.link.FillRoutes;
import org.lamina.node.planner.snapshot.Effects;

/** The viewings under way, by id and by title. */
public final class ActiveViewings {
  private final FillRoutes routes;
  private final Effects effects;
  private final InstantSource clock;
  private final Map<UUID, ViewingState> byId = new HashMap<>();
  private final Map<CachedTitle, Set<ViewingState>> byTitle = new HashMap<>();
  private final Map<TitleName, CachedTitle> live = new HashMap<>();

  /** Editions that are still being viewed, though their origin has moved or gone. */
  private final Set<CachedTitle> orphans = Collections.newSetFromMap(new WeakHashMap<>());

  private long lastRank;

  public ActiveViewings(FillRoutes routes, Effects effects, InstantSource clock) {
    this.routes = routes;
    this.effects = effects;
    this.clock = clock;
  }

  /** A viewer who is another member of the group relays the title. */
  public void start(UUID id, CachedTitle title, boolean member) {
    ViewingState viewing = new ViewingState(id, title, new ChoiceLog(id, effects, clock));
    if (member) {
      routes.relayStarted(id, title);
    }
    if (title.isLive()) {
      live.put(title.name(), title);
    }
    byId.put(id, viewing);
    byTitle.computeIfAbsent(title, absent -> new LinkedHashSet<>()).add(viewing);
  }

  public void end(ViewingState viewing) {
    CachedTitle title = viewing.title();
    byId.remove(viewing.id());
    routes.viewingEnded(viewing.id());
    viewing.choices().close();
    byTitle.computeIfPresent(
        title, (same, all) -> all.remove(viewing) && all.isEmpty() ? null : all);
    if (!byTitle.containsKey(title)) {
      live.remove(title.name(), title);
    }
  }

  /** The next place in the order of admission, from 1. */
  public long nextRank() {
    return ++lastRank;
  }

  public Optional<ViewingState> find(UUID id) {
    return Optional.ofNullable(byId.get(id));
  }

  public ViewingState get(UUID id) throws Refusal {
    return find(id)
        .orElseThrow(() -> new Refusal(Refusal.Kind.UNKNOWN_VIEWING, "the viewing has ended"));
  }

  /** The source with no end that viewings of a name share. */
  public Optional<CachedTitle> live(TitleName name) {
    return Optional.ofNullable(live.get(name)).filter(title -> !isOrphan(title));
  }

  /** The live source that a new viewing joins or begins. */
  public CachedTitle live(Title title) {
    return live(title.name())
        .filter(shared -> shared.description().equals(title.description()))
        .orElseGet(() -> new CachedTitle(title));
  }

  public Set<ViewingState> of(CachedTitle title) {
    return byTitle.getOrDefault(title, Set.of());
  }

  public Stream<Playhead> playheads(CachedTitle title) {
    return of(title).stream().map(ViewingState::playhead);
  }

  public List<ViewingState> watching(Predicate<CachedTitle> titles) {
    return byTitle.keySet().stream().filter(titles).flatMap(title -> of(title).stream()).toList();
  }

  /** The playheads that get their next block from a fill. */
  public Stream<Playhead> followers(RunningFill fill) {
    return playheads(fill.title()).filter(playhead -> playhead.follows(fill));
  }

  public boolean isFollowed(RunningFill fill) {
    return followers(fill).findAny().isPresent();
  }

  /** The most layers that any viewing of a title has asked for. */
  public int lockedLayers(CachedTitle title) {
    return of(title).stream().mapToInt(ViewingState::lockedLayers).max().orElse(0);
  }

  /** The cache has refused a block of a title. */
  public void ranOutOfRoom(CachedTitle title) {
    of(title).forEach(ViewingState::ranOutOfRoom);
  }

  public void originMoved(String origin) {
    byTitle.keySet().stream().filter(title -> title.origin().equals(origin)).forEach(orphans::add);
  }

  /** Whether a title's origin has moved or gone since its viewings started. */
  public boolean isOrphan(CachedTitle title) {
    return orphans.contains(title);
  }
}
