package org.lamina.node.planner;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lamina.media.Refusal;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.index.CachedTitle;

/** The viewings under way, by title. */
final class Audience {
  private final Map<UUID, ViewingState> byId = new HashMap<>();
  private final Map<CachedTitle, Set<ViewingState>> byTitle = new HashMap<>();

  private final Map<TitleName, CachedTitle> live = new HashMap<>();
  private final Set<ViewingState> members = new HashSet<>();

  /**
   * @param member whether it is another member of the group, which relays the title to a viewer
   */
  void join(UUID viewing, CachedTitle title, boolean member) {
    ViewingState watcher = new ViewingState(viewing, title);
    if (member) {
      members.add(watcher);
    }
    if (title.isLive()) {
      live.put(title.name(), title);
    }
    byId.put(viewing, watcher);
    byTitle.computeIfAbsent(title, absent -> new LinkedHashSet<>()).add(watcher);
  }

  @Nullable ViewingState leave(UUID viewing) {
    ViewingState watcher = byId.remove(viewing);
    if (watcher != null) {
      members.remove(watcher);
      byTitle.computeIfPresent(
          watcher.title,
          (title, watchers) -> watchers.remove(watcher) && watchers.isEmpty() ? null : watchers);
      if (!byTitle.containsKey(watcher.title)) {
        live.remove(watcher.title.name(), watcher.title);
      }
    }
    return watcher;
  }

  @Nullable ViewingState find(UUID viewing) {
    return byId.get(viewing);
  }

  ViewingState get(UUID viewing) throws Refusal {
    ViewingState watcher = byId.get(viewing);
    if (watcher == null) {
      throw new Refusal(Refusal.Kind.UNKNOWN_VIEWING, "the viewing has ended");
    }
    return watcher;
  }

  /** The source with no end that viewings of a name share. */
  Optional<CachedTitle> live(TitleName name) {
    return Optional.ofNullable(live.get(name));
  }

  Set<ViewingState> of(CachedTitle title) {
    return byTitle.getOrDefault(title, Set.of());
  }

  List<CachedTitle> titlesOf(String origin) {
    return byTitle.keySet().stream().filter(title -> title.name().origin().equals(origin)).toList();
  }

  List<ViewingState> watching(Predicate<CachedTitle> titles) {
    return byTitle.keySet().stream().filter(titles).flatMap(title -> of(title).stream()).toList();
  }

  /** Whether some viewing gets its next block from a fill. */
  boolean follows(RunningFill fill) {
    return of(fill.title).stream().anyMatch(watcher -> fill.equals(watcher.fill));
  }

  /** Whether some viewing is within a distance before a time. */
  boolean approaches(CachedTitle title, MediaTime time, MediaTime distance) {
    return of(title).stream().anyMatch(watcher -> watcher.approaches(time, distance));
  }

  boolean servesMember(CachedTitle title) {
    return members.stream().anyMatch(watcher -> watcher.title.equals(title));
  }
}
