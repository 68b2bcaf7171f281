package org.lamina.node.planner.sourcing;

import java.util.function.Supplier;
import org.lamina.media.time.Landmark;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.link.Links;
import org.lamina.node.planner.strategy.retrieval.Retrieval;
import org.lamina.node.planner.viewing.ActiveViewings;
import org.lamina.node.planner.viewing.Playhead;
import org.lamina.node.planner.viewing.ViewingState;
import org.lamina.node.policy.Policy;

/**
 * Asks the retrieval policy how many layers to fetch of a block, for misses and prefetches alike.
 */
public record LayerChooser(Links links, ActiveViewings viewings, Supplier<Policy> policy) {

  /**
   * How many layers to fetch of a block that a viewing lacks; 0 to do with those on disk, if any.
   *
   * @param playhead where the viewing is, or is proposed to be
   * @param atMost how many layers the link's budget allows
   * @param inTime how many the link can bring in the block's play time
   */
  public int toFetch(
      ViewingState viewing, Playhead playhead, Landmark from, int atMost, int inTime) {
    CachedTitle title = viewing.title();
    boolean neverThin = links.isNeverThin(title);
    CachedBlock block = neverThin ? null : title.timeline().playableAt(from, 1);
    int cached = block == null ? 0 : block.playableLayers();
    int peak = peakDemand(viewing, playhead, from.time().slot());
    Retrieval method =
        Retrieval.named(policy.get().retrieval(), neverThin ? 1 : policy.get().beta());
    int layers =
        Math.min(
            atMost,
            method.layers(new Retrieval.Qualities(playhead.demand(), cached, inTime, peak)));
    if (layers <= cached) {
      return 0;
    }
    // A stock origin sends every layer, so the only choice is whether to ask it.
    return links.isLayered(title) ? layers : playhead.demand();
  }

  /** The most layers that a viewing on its way to a slot would order; 0 if none is on its way. */
  public int mostWanted(CachedTitle title, int slot) {
    if (links.isNeverThin(title)) {
      return CachedTitle.MAX_LAYERS;
    }
    int affordable = Math.max(1, links.layersWithin(title, links.limits(title).budget()));
    return viewings.of(title).stream()
        .filter(viewing -> viewing.playhead().position() != null && viewing.slot() <= slot)
        .mapToInt(
            viewing -> Math.min(affordable, fromFastSource(viewing, viewing.playhead(), slot)))
        .max()
        .orElse(0);
  }

  /** How many layers to fetch of a slot's block from a source that could send them all in time. */
  int fromFastSource(ViewingState viewing, Playhead playhead, int slot) {
    return Retrieval.named(policy.get().retrieval(), policy.get().beta())
        .layers(
            new Retrieval.Qualities(
                playhead.demand(), 0, CachedTitle.MAX_LAYERS, peakDemand(viewing, playhead, slot)));
  }

  /**
   * The fewest layers that a viewer accepts rather than wait. A preload or a repair needs them all.
   */
  int tolerable(MissingBlock missing) {
    return Retrieval.tolerable(
        missing.viewing() == null ? 1 : policy.get().beta(), missing.preferred());
  }

  private int peakDemand(ViewingState viewing, Playhead playhead, int slot) {
    return viewings.of(viewing.title()).stream()
        .filter(any -> (any.equals(viewing) ? playhead.slot() : any.slot()) <= slot)
        .mapToInt(ViewingState::lockedLayers)
        .max()
        .orElse(0);
  }
}
