package org.lamina.node.planner.strategy.replacement;

import org.jspecify.annotations.Nullable;
import org.lamina.media.time.SlotSet;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;

/**
 * Taniguchi's replacement for cooperating proxies (2004, section 2.3.5). Marked blocks, the
 * viewings' queried windows, and a query's length of a title's start are protected. The victim is
 * the block closest to its title's end. It loses layers down to what viewings under way take, and
 * then goes whole.
 */
final class LastBlocks extends ByTitle {

  LastBlocks(ReplacementSetup setup) {
    super(setup);
  }

  @Override
  protected @Nullable Victim cheapest(CachedTitle title) {
    int window = setup.terms().querySlots();
    SlotSet spared = setup.inUse().spared(title);
    setup.inUse().inPlay(title).stream()
        .forEach(
            slot -> spared.add(slot, slot + 1 + Math.max(0, window - setup.terms().windowSlots())));
    spared.add(0, window);
    int number = title.timeline().lastAtOrBefore(Integer.MAX_VALUE);
    while (number >= 0 && spared.contains(number)) {
      number = title.timeline().lastAtOrBefore(spared.previousAbsent(number));
    }
    CachedBlock block = title.timeline().block(number);
    if (block == null) {
      return null;
    }
    int from = block.topLayer() < setup.inUse().lockedLayers(title) ? 0 : block.topLayer();
    return Victim.of(title, block, from, title.timeline().slots() - number);
  }
}
