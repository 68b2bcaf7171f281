package org.lamina.node.planner.strategy.replacement;

import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.popularity.TitlePopularity;

/**
 * Rejaie's variant that keeps the most watched parts: a layer's popularity is shared out over its
 * blocks by how often each is played, and the least popular segment goes.
 */
final class UnpopularBlocks extends ByLayerPopularity {
  UnpopularBlocks(ReplacementPolicies.Context context) {
    super(context);
  }

  @Override
  protected @Nullable Victim cheapest(CachedTitle title) {
    TitlePopularity interest = context.popularity().of(title);
    IntToDoubleFunction plays = interest.relativePlays();
    Victim cheapest = null;
    for (int layer = title.layers() - 1; layer >= context.stage().lockedLayers(title); layer--) {
      BitSet spared = context.stage().marked(title);
      spared.set(0, layer == 0 ? afterHead(title, 0) : 0);
      Coldest coldest = Coldest.of(title, interest, layer + 1, spared, plays);
      if (coldest != null) {
        double worth = coldest.warmth() * popularity(title, layer);
        cheapest =
            cheapest == null || worth < cheapest.worth()
                ? Victim.of(coldest.block(), layer, worth)
                : cheapest;
      }
    }
    return cheapest;
  }
}
