package org.lamina.node.planner.strategy.replacement;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.index.CachedBlock;
import org.lamina.node.planner.index.CachedTitle;

/**
 * Taniguchi's replacement for cooperating proxies (2004, section 2.3.5). Marked blocks, the
 * viewings' windows of inquiry and a title's first I blocks are protected. The victim is the block
 * closest to its title's end. It loses layers down to what viewings under way take, and then goes
 * whole.
 */
final class LastBlocks extends ByTitle {
  private final ReplacementPolicies.Context context;

  LastBlocks(ReplacementPolicies.Context context) {
    super(context.popularity());
    this.context = context;
  }

  @Override
  protected @Nullable Victim cheapest(CachedTitle title) {
    int window = context.terms().inquirySlots();
    BitSet spared = context.stage().spared(title);
    context.stage().inPlay(title).stream()
        .forEach(
            slot ->
                spared.set(slot, slot + 1 + Math.max(0, window - context.terms().windowSlots())));
    spared.set(0, window);
    int number = title.lastAtOrBefore(Integer.MAX_VALUE);
    while (number >= 0 && spared.get(number)) {
      number = title.lastAtOrBefore(spared.previousClearBit(number));
    }
    CachedBlock block = title.block(number);
    return block == null
        ? null
        : Victim.of(
            block,
            block.topLayer() < context.stage().lockedLayers(title) ? 0 : block.topLayer(),
            title.slots() - number);
  }
}
