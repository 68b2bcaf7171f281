package org.lamina.node.planner.edition;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.catalog.ProtectedTitles;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.popularity.Popularity;
import org.lamina.node.planner.viewing.ActiveViewings;

/**
 * Finds the titles that hold nothing and may leave the index, so that no flood of addresses piles
 * them up. A title that it returns is one that it has forgotten.
 */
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

  private final ProtectedTitles protectedTitles;
  private final Popularity popularity;
  private final RunningFills fills;
  private final ActiveViewings viewings;
  private final InstantSource clock;

  /**
   * Each title of the index is in this map or the next; the one that was seen longest ago first.
   */
  private final Map<CachedTitle, Instant> described = new LinkedHashMap<>();

  private final Map<CachedTitle, Instant> used = new LinkedHashMap<>();
  private final Set<CachedTitle> watched = new LinkedHashSet<>();

  public EmptyTitles(
      ProtectedTitles protectedTitles,
      Popularity popularity,
      RunningFills fills,
      ActiveViewings viewings,
      InstantSource clock) {
    this.protectedTitles = protectedTitles;
    this.popularity = popularity;
    this.fills = fills;
    this.viewings = viewings;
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

  /**
   * A viewing of a title of the index has ended. Returns the title that has to make way, if any.
   */
  Optional<CachedTitle> watched(CachedTitle title) {
    watched.remove(title);
    if (title.bytes() == 0) {
      watched.add(title);
    }
    if (watched.size() <= MAX_WATCHED) {
      return Optional.empty();
    }
    CachedTitle oldest = watched.iterator().next();
    watched.remove(oldest);
    if (isNeeded(oldest)) {
      return Optional.empty();
    }
    forget(oldest);
    return Optional.of(oldest);
  }

  /** The titles that have to make way for one more that is only described. */
  List<CachedTitle> makeRoom() {
    return sweep(described, Instant.MIN, MAX_DESCRIBED - 1);
  }

  /** The titles whose time is up. */
  List<CachedTitle> sweep() {
    List<CachedTitle> expired =
        sweep(described, clock.instant().minus(DESCRIBED_MEMORY), MAX_DESCRIBED);
    expired.addAll(sweep(used, clock.instant().minus(USED_MEMORY), Integer.MAX_VALUE));
    return expired;
  }

  void forget(CachedTitle title) {
    described.remove(title);
    used.remove(title);
    watched.remove(title);
  }

  private List<CachedTitle> sweep(Map<CachedTitle, Instant> queue, Instant before, int most) {
    List<CachedTitle> expired = new ArrayList<>();
    for (int looked = 0; looked < TITLES_PER_STEP && !queue.isEmpty(); looked++) {
      Map.Entry<CachedTitle, Instant> oldest = queue.entrySet().iterator().next();
      CachedTitle title = oldest.getKey();
      if (queue.size() <= most && !oldest.getValue().isBefore(before)) {
        break;
      }
      if (isNeeded(title) || popularity.isCurrent(title)) {
        used(title);
      } else {
        forget(title);
        expired.add(title);
      }
    }
    return expired;
  }

  private boolean isNeeded(CachedTitle title) {
    return title.bytes() > 0
        || protectedTitles.contains(title)
        || !viewings.of(title).isEmpty()
        || !fills.of(title).isEmpty();
  }
}
