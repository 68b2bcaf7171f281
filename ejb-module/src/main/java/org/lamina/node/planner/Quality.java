package org.lamina.node.planner;

import java.util.function.Supplier;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.index.CachedBlock;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.strategy.retrieval.Retrieval;
import org.lamina.node.policy.Policy;

/** Puts a block's case to the retrieval policy, for misses and prefetches alike. */
record Quality(Audience audience, Links links, Supplier<Policy> policy) {

  /**
   * How many layers to fetch of a block that a viewing lacks; 0 to do with those on disk, if any.
   */
  int toFetch(ViewingState watcher, Landmark from, Allowance allowance) {
    boolean neverThin = links.isNeverThin(watcher.title);
    CachedBlock block = neverThin ? null : new Coverage(watcher.title).blockAt(from, 1);
    int cached = block == null ? 0 : block.playableLayers();
    int peak = peak(watcher, SlotGrid.slot(from.time().micros()));
    int layers =
        Math.min(
            allowance.atMost(),
            Retrieval.named(policy.get().retrieval(), neverThin ? 1 : policy.get().beta())
                .layers(new Retrieval.Qualities(watcher.demand, cached, allowance.inTime(), peak)));
    if (layers <= cached) {
      return 0;
    }
    // A stock origin sends every layer, so the only choice is whether to ask it.
    return links.isLayered(watcher.title) ? layers : watcher.demand;
  }

  /** How many layers to fetch of a block from a source that could send them all in time. */
  int atMost(ViewingState watcher, int slot) {
    return Retrieval.named(policy.get().retrieval(), policy.get().beta())
        .layers(
            new Retrieval.Qualities(
                watcher.demand, 0, CachedTitle.MAX_LAYERS, peak(watcher, slot)));
  }

  private int peak(ViewingState watcher, int slot) {
    return audience.of(watcher.title).stream()
        .filter(other -> other.slot() <= slot)
        .mapToInt(other -> other.locked)
        .max()
        .orElse(0);
  }
}
