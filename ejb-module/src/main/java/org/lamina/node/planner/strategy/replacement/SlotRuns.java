package org.lamina.node.planner.strategy.replacement;

import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lamina.media.time.SlotSet;

/** The unbroken runs of slots that one title has on disk, by place and by length. */
final class SlotRuns {
  /** From a slot up to but not including another. */
  record Run(int from, int to) {
    int length() {
      return to - from;
    }
  }

  private static final Comparator<Run> LONGEST_THEN_LATEST =
      Comparator.comparingInt(Run::length).thenComparingInt(Run::from).reversed();

  private final NavigableMap<Integer, Run> byStart = new TreeMap<>();
  private final NavigableSet<Run> byLength = new TreeSet<>(LONGEST_THEN_LATEST);

  void add(int from, int to) {
    int start = from;
    int end = to;
    for (Run touching = floor(to);
        touching != null && touching.to() >= from;
        touching = floor(to)) {
      start = Math.min(start, touching.from());
      end = Math.max(end, touching.to());
      take(touching);
    }
    put(start, end);
  }

  void remove(int from, int to) {
    Run around = floor(from);
    if (around != null && around.to() > from) {
      take(around);
      put(around.from(), from);
      put(to, around.to());
    }
  }

  /**
   * The longest usable stretch of a run that has no spared slot. Only spared slots add to the cost.
   */
  @Nullable Run longest(SlotSet spared, Predicate<Run> usable) {
    Run best = null;
    for (Run run : byLength) {
      if (best != null && LONGEST_THEN_LATEST.compare(run, best) > 0) {
        break;
      }
      for (int from = spared.nextAbsent(run.from()); from < run.to(); ) {
        int next = spared.nextPresent(from);
        Run free = new Run(from, next < 0 ? run.to() : Math.min(next, run.to()));
        if ((best == null || LONGEST_THEN_LATEST.compare(free, best) < 0) && usable.test(free)) {
          best = free;
        }
        from = spared.nextAbsent(free.to());
      }
    }
    return best;
  }

  private @Nullable Run floor(int slot) {
    Map.Entry<Integer, Run> entry = byStart.floorEntry(slot);
    return entry == null ? null : entry.getValue();
  }

  private void take(Run run) {
    byStart.remove(run.from());
    byLength.remove(run);
  }

  private void put(int from, int to) {
    if (from < to) {
      Run run = new Run(from, to);
      byStart.put(from, run);
      byLength.add(run);
    }
  }
}
