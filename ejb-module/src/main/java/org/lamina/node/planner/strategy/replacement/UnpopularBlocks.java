package org.lamina.node.planner.strategy.replacement;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.lamina.media.time.SlotSet;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.popularity.TitlePopularity;

/**
 * Rejaie's variant that keeps the most watched parts: a layer's popularity is shared out over its
 * blocks by how often each is played, and the least popular segment goes.
 */
final class UnpopularBlocks extends ByLayerPopularity {
  UnpopularBlocks(ReplacementSetup setup) {
    super(setup);
  }

  @Override
  protected @Nullable Victim cheapest(CachedTitle title) {
    TitlePopularity watched = setup.popularity().of(title);
    IntToDoubleFunction plays = watched.relativePlays();
    Victim cheapest = null;
    for (int layer = title.layers() - 1; layer >= setup.inUse().lockedLayers(title); layer--) {
      SlotSet spared = setup.inUse().marked(title);
      spared.add(0, layer == 0 ? afterHead(title, 0) : 0);
      Coldest coldest = Coldest.of(title, watched, layer + 1, spared, plays);
      if (coldest != null) {
        double worth = coldest.warmth() * popularity(title, layer);
        cheapest =
            cheapest == null || worth < cheapest.worth()
                ? Victim.of(title, coldest.block(), layer, worth)
                : cheapest;
      }
    }
    return cheapest;
  }
}
