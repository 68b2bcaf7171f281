package org.lamina.node.planner;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.index.CachedBlock;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.strategy.prefetch.LayerProfile;

/** What one title has on disk, read as a profile of slots and as places to fetch from. */
record Coverage(CachedTitle title) implements LayerProfile {

  @Override
  public int slots() {
    return title.slots();
  }

  @Override
  public int[] heights(int from, int to) {
    return title.heights(from, to);
  }

  /**
   * The block at a place, if it has so many layers. If the place is a known frame, the block must
   * start with it.
   */
  @Nullable CachedBlock blockAt(Landmark place, int layers) {
    CachedBlock cached = title.blockAt(place.time());
    return cached != null
            && cached.hasLayers(layers)
            && !cached.isOutgrown()
            && (!place.hasFingerprint() || cached.block().start().matches(place))
        ? cached
        : null;
  }

  /**
   * The block that stands in at a place until the footage that its recording has gained is there.
   */
  Optional<BlockSource.Stored> outgrown(BlockRequest want) {
    Landmark place = want.from();
    return Optional.ofNullable(title.blockAt(place.time()))
        .filter(cached -> cached.isOutgrown() && cached.hasLayers(1))
        .filter(cached -> place.time().isBefore(cached.block().end().time()))
        .filter(cached -> !place.hasFingerprint() || cached.block().start().matches(place))
        .map(
            cached ->
                new BlockSource.Stored(
                    cached.block(), Math.min(want.layers(), cached.playableLayers())));
  }

  /** Where the first block that lacks one of so many layers starts, in a range of slots. */
  Optional<Landmark> firstMissing(int from, int to, int layers) {
    int slot = from;
    while (slot < Math.min(to, slots())) {
      CachedBlock before = title.block(title.lastAtOrBefore(slot));
      if (before == null || before.nextNumber() < slot) {
        return Optional.of(Landmark.at(new MediaTime(SlotGrid.line(slot))));
      }
      if (before.nextNumber() == slot) {
        return Optional.of(before.block().end());
      }
      if (!before.hasLayers(layers) || before.isOutgrown()) {
        return Optional.of(before.block().start());
      }
      slot = before.nextNumber();
    }
    return Optional.empty();
  }

  /** The share of the title's start, up to a time, that is whole on disk. */
  double share(MediaTime until) {
    long whole =
        title.blocks().stream()
            .filter(cached -> cached.isWhole() && !cached.isOutgrown())
            .mapToLong(
                cached ->
                    Math.max(
                        0,
                        Math.min(until.micros(), cached.block().end().time().micros())
                            - cached.block().start().time().micros()))
            .sum();
    return Math.min(1, whole / (double) until.micros());
  }
}
