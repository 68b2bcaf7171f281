package org.lamina.node.planner.edition;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.WeakHashMap;
import org.lamina.node.planner.catalog.CacheIndex;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.popularity.Popularity;
import org.lamina.node.planner.viewing.ActiveViewings;

/** Takes titles that hold nothing out of the index, so that no flood of addresses piles them up. */
public final class EmptyTitles {
  /** Titles that were only described: how many are remembered, and for how long. */
  public static final int MAX_DESCRIBED = 1000;

  public static final Duration DESCRIBED_MEMORY = Duration.ofMinutes(1);

  /** Titles that a viewing has left empty, however popular. */
  public static final int MAX_WATCHED = 20_000;

  /** For a title that has been used, and is no longer popular. */
  private static final Duration USED_MEMORY = Duration.ofHours(1);

  /** Titles looked at in one hold of the planner's lock. */
  private static final int TITLES_PER_STEP = 2000;

  private final CacheIndex index;
  private final Popularity popularity;
  private final RunningFills fills;
  private final ActiveViewings viewings;
  private final TitleInvalidator invalidator;
  private final InstantSource clock;

  /**
   * Each title of the index is in this map or the next; the one that was seen longest ago first.
   */
  private final Map<CachedTitle, Instant> described = new LinkedHashMap<>();

  private final Map<CachedTitle, Instant> used = new LinkedHashMap<>();
  private final Set<CachedTitle> watched = new LinkedHashSet<>();

  /** Editions that expired while empty, for as long as a player that was told of one holds it. */
  private final Set<UUID> expired = Collections.newSetFromMap(new WeakHashMap<>());

  public EmptyTitles(
      CacheIndex index,
      Popularity popularity,
      RunningFills fills,
      ActiveViewings viewings,
      TitleInvalidator invalidator,
      InstantSource clock) {
    this.index = index;
    this.popularity = popularity;
    this.fills = fills;
    this.viewings = viewings;
    this.invalidator = invalidator;
    this.clock = clock;
  }

  /** A title has entered the index, or has been described again. */
  void seen(CachedTitle title) {
    Map<CachedTitle, Instant> queue = used.containsKey(title) ? used : described;
    queue.remove(title);
    queue.put(title, clock.instant());
  }

  /** A title of the index has a viewing or an order. */
  void used(CachedTitle title) {
    described.remove(title);
    used.remove(title);
    used.put(title, clock.instant());
  }

  public void viewingEnded(CachedTitle title) {
    watched.remove(title);
    if (title.bytes() == 0 && index.contains(title)) {
      watched.add(title);
    }
    if (watched.size() > MAX_WATCHED) {
      CachedTitle oldest = watched.iterator().next();
      watched.remove(oldest);
      if (!isNeeded(oldest)) {
        expire(oldest);
      }
    }
  }

  /** Makes way for one more title that is only described. */
  void makeRoom() {
    sweep(described, Instant.MIN, MAX_DESCRIBED - 1);
  }

  public void tick() {
    sweep(described, clock.instant().minus(DESCRIBED_MEMORY), MAX_DESCRIBED);
    sweep(used, clock.instant().minus(USED_MEMORY), Integer.MAX_VALUE);
  }

  /** Whether an edition left only for being empty, and so may come back once. */
  boolean revive(UUID edition) {
    return expired.remove(edition);
  }

  void forgetExpired() {
    expired.clear();
  }

  void forget(CachedTitle title) {
    described.remove(title);
    used.remove(title);
    watched.remove(title);
  }

  private void sweep(Map<CachedTitle, Instant> queue, Instant before, int most) {

    for (int looked = 0; looked < TITLES_PER_STEP && !queue.isEmpty(); looked++) {
      Map.Entry<CachedTitle, Instant> oldest = queue.entrySet().iterator().next();
      CachedTitle title = oldest.getKey();
      if (queue.size() <= most && !oldest.getValue().isBefore(before)) {
        break;
      }
      if (isNeeded(title) || popularity.isCurrent(title)) {
        used(title);
      } else {
        expire(title);
      }
    }
  }

  private void expire(CachedTitle title) {
    forget(title);
    invalidator.expire(title);
    expired.add(title.edition());
  }

  private boolean isNeeded(CachedTitle title) {
    return title.bytes() > 0
        || index.isProtected(title)
        || !viewings.of(title).isEmpty()
        || !fills.of(title).isEmpty();
  }
}
