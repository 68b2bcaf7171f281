package org.lamina.node.planner.strategy.replacement;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.lamina.media.time.SlotSet;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;

/**
 * Taniguchi's replacement (2004, section 2.2.4). Blocks in play, a title's first block, and the
 * prefetch windows after both are protected. The victim ends the longest run of other blocks, the
 * later of two equal runs, and loses its layers one at a time.
 */
final class LongestRun extends ByTitle {
  private final Map<CachedTitle, SlotRuns> runs = new HashMap<>();

  LongestRun(ReplacementSetup setup) {
    super(setup);
  }

  @Override
  public void changed(CachedTitle title, CachedBlock block) {
    super.changed(title, block);
    SlotRuns ofTitle = runs.computeIfAbsent(title, absent -> new SlotRuns());
    if (block.isEmpty()) {
      ofTitle.remove(block.number(), title.timeline().slotAfter(block));
    } else {
      ofTitle.add(block.number(), title.timeline().slotAfter(block));
    }
  }

  @Override
  public void removed(CachedTitle title) {
    super.removed(title);
    runs.remove(title);
  }

  @Override
  protected @Nullable Victim cheapest(CachedTitle title) {
    SlotSet spared = setup.inUse().spared(title);
    spared.add(0, 1 + setup.terms().windowSlots());
    IntUnaryOperator lastBefore = end -> title.timeline().lastAtOrBefore(end - 1);
    SlotRuns.Run longest =
        runs.computeIfAbsent(title, absent -> new SlotRuns())
            .longest(spared, run -> lastBefore.applyAsInt(run.to()) >= run.from());
    if (longest == null) {
      return null;
    }
    CachedBlock block = requireNonNull(title.timeline().block(lastBefore.applyAsInt(longest.to())));
    return Victim.of(title, block, block.topLayer(), -longest.length());
  }
}
