package org.lamina.node.planner.strategy.replacement;

import org.jspecify.annotations.Nullable;
import org.lamina.media.time.SlotSet;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.popularity.PopularityMeasure;

/**
 * What the policies of Rejaie, Handley, Yu and Estrin (1999) share: a segment is worth its layer's
 * popularity, layers that a viewing has played are locked until it ends, and a popular title's head
 * stays.
 */
abstract class ByLayerPopularity extends ByTitle {
  private final PopularityMeasure measure;

  ByLayerPopularity(ReplacementSetup setup) {
    super(setup);
    measure = PopularityMeasure.named(setup.terms().measure(), setup.terms().weights());
  }

  final double popularity(CachedTitle title, int layer) {
    return measure.of(setup.popularity().of(title), layer);
  }

  /** The lowest block number that may lose a layer, if that layer's head is one to keep. */
  final int afterHead(CachedTitle title, int layer) {
    return popularity(title, layer) >= setup.terms().headPopularity()
        ? setup.terms().headSlots()
        : 0;
  }

  /** The last unmarked block that has just so many layers, if it is at or after a number. */
  final @Nullable CachedBlock tail(CachedTitle title, int grade, int from) {
    SlotSet marked = setup.inUse().marked(title);
    int number = title.timeline().lastOfGrade(grade, Integer.MAX_VALUE);
    while (number >= 0 && marked.contains(number)) {
      number = title.timeline().lastOfGrade(grade, number - 1);
    }
    return number < from ? null : title.timeline().block(number);
  }
}
