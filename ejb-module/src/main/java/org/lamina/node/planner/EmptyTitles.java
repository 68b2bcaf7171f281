package org.lamina.node.planner;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.lamina.node.planner.index.CachedTitle;

/** Lets the titles that hold nothing expire, so that no flood of addresses piles them up. */
final class EmptyTitles {
  /** Titles that were only described: how many are remembered, and for how long. */
  static final int MAX_DESCRIBED = 1000;

  static final Duration DESCRIBED_MEMORY = Duration.ofMinutes(1);

  /** Titles that a viewing has left empty, however popular. */
  static final int MAX_WATCHED = 20_000;

  /** For a title that has been used, and is no longer popular. */
  static final Duration MEMORY = Duration.ofHours(1);

  /** Titles looked at in one hold of the planner's lock. */
  private static final int SLICE = 2000;

  private final InstantSource clock;
  private final Predicate<CachedTitle> needed;
  private final Predicate<CachedTitle> remembered;
  private final Consumer<CachedTitle> expire;

  /** Each title of the index is in one of the two; the one that was seen longest ago first. */
  private final Map<CachedTitle, Instant> described = new LinkedHashMap<>();

  private final Map<CachedTitle, Instant> used = new LinkedHashMap<>();

  private final Set<CachedTitle> watched = new LinkedHashSet<>();

  /**
   * @param needed which titles must stay
   * @param remembered which titles have a popularity that is worth their memory
   * @param expire takes a title out of the index, and calls {@link #forget}
   */
  EmptyTitles(
      InstantSource clock,
      Predicate<CachedTitle> needed,
      Predicate<CachedTitle> remembered,
      Consumer<CachedTitle> expire) {
    this.clock = clock;
    this.needed = needed;
    this.remembered = remembered;
    this.expire = expire;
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

  /** A viewing of a title of the index has ended. */
  void watched(CachedTitle title) {
    watched.remove(title);
    if (title.bytes() == 0) {
      watched.add(title);
    }
    if (watched.size() > MAX_WATCHED) {
      CachedTitle oldest = watched.iterator().next();
      watched.remove(oldest);
      if (!needed.test(oldest)) {
        expire.accept(oldest);
      }
    }
  }

  /** Makes room for one more title that is only described. */
  void makeRoom() {
    sweep(described, Instant.MIN, MAX_DESCRIBED - 1);
  }

  void sweep() {
    sweep(described, clock.instant().minus(DESCRIBED_MEMORY), MAX_DESCRIBED);
    sweep(used, clock.instant().minus(MEMORY), Integer.MAX_VALUE);
  }

  void forget(CachedTitle title) {
    described.remove(title);
    used.remove(title);
    watched.remove(title);
  }

  private void sweep(Map<CachedTitle, Instant> queue, Instant before, int most) {
    for (int looked = 0; looked < SLICE && !queue.isEmpty(); looked++) {
      Map.Entry<CachedTitle, Instant> oldest = queue.entrySet().iterator().next();
      CachedTitle title = oldest.getKey();
      if (queue.size() <= most && !oldest.getValue().isBefore(before)) {
        return;
      } else if (needed.test(title) || remembered.test(title)) {
        used(title);
      } else {
        expire.accept(title);
      }
    }
  }
}
