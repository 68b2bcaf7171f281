package org.lamina.node.planner.strategy.replacement;

import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;

/**
 * Rejaie's replacement, which Mocha implements: the least popular layer goes, from its tail to its
 * head. That is always a title's highest. Only the base layer's head is kept.
 */
final class LayerTails extends ByLayerPopularity {
  LayerTails(ReplacementSetup setup) {
    super(setup);
  }

  @Override
  protected @Nullable Victim cheapest(CachedTitle title) {
    for (int layer = title.layers() - 1; layer >= setup.inUse().lockedLayers(title); layer--) {
      CachedBlock block = tail(title, layer + 1, layer == 0 ? afterHead(title, 0) : 0);
      if (block != null) {
        return Victim.of(title, block, layer, popularity(title, layer));
      }
    }
    return null;
  }
}
