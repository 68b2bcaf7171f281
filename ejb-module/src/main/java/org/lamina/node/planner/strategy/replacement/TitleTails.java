package org.lamina.node.planner.strategy.replacement;

import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;

/**
 * Rejaie's variant for quick starts: the tails of lower layers go before the heads of higher ones,
 * and every popular layer keeps its head.
 */
final class TitleTails extends ByLayerPopularity {
  TitleTails(ReplacementSetup setup) {
    super(setup);
  }

  @Override
  protected @Nullable Victim cheapest(CachedTitle title) {
    Victim last = null;
    for (int layer = setup.inUse().lockedLayers(title); layer < title.layers(); layer++) {
      CachedBlock block = tail(title, layer + 1, afterHead(title, layer));
      if (block != null && (last == null || block.number() > last.block().number())) {
        last = Victim.of(title, block, layer, popularity(title, layer));
      }
    }
    return last;
  }
}
