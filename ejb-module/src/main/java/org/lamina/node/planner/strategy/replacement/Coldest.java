package org.lamina.node.planner.strategy.replacement;

import static java.util.Objects.requireNonNull;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.lamina.media.time.SlotSet;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.popularity.TitlePopularity;

/** The least played of a title's blocks. */
record Coldest(CachedBlock block, double warmth) {
  /** An earlier part must be this much colder to win, so that rounding makes no holes. */
  private static final double CLEARLY = 0.999;

  /**
   * Looks at one block of each part, from the tail. A title has a bounded number of parts.
   *
   * @param grade how many layers the block has
   * @param spared numbers that may not be chosen
   */
  static @Nullable Coldest of(
      CachedTitle title,
      TitlePopularity watched,
      int grade,
      SlotSet spared,
      IntToDoubleFunction warmthOfPart) {
    int coldest = -1;
    double least = Double.POSITIVE_INFINITY;
    int number = title.timeline().lastOfGrade(grade, Integer.MAX_VALUE);
    // Stepping down through the parts spares a division for each, which the next step would wait
    // for.
    for (int part = watched.part(number); number >= 0; ) {
      if (spared.contains(number)) {
        number = title.timeline().lastOfGrade(grade, spared.previousAbsent(number));
      } else if (number < watched.firstOf(part)) {
        part = number < watched.firstOf(part - 1) ? watched.part(number) : part - 1;
      } else {
        double warmth = warmthOfPart.applyAsDouble(part);
        if (warmth < least * CLEARLY) {
          least = warmth;
          coldest = number;
        }
        number = title.timeline().lastOfGrade(grade, watched.firstOf(part) - 1);
      }
    }
    return coldest < 0 ? null : new Coldest(requireNonNull(title.timeline().block(coldest)), least);
  }
}
