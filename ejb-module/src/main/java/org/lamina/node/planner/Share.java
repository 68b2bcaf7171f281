package org.lamina.node.planner;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.lamina.media.block.Block;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.peer.Offers;

/**
 * The slots of a title that are not to be asked of its origin now, since peers bring them or may.
 */
final class Share {
  final BitSet slots = new BitSet();

  /** Where the blocks that peers bring end, by slot. */
  final Map<Integer, Landmark> ends = new HashMap<>();

  void add(Block block, int slotsInTitle) {
    int after = Math.min(slotsInTitle, Offers.slotAfter(block));
    slots.set(block.id().number(), Math.max(block.id().number(), after));
    ends.put(after, block.end());
  }

  /** As {@link Coverage#firstMissing}, for what is left to the origin. */
  Optional<Landmark> firstLeft(CachedTitle title, int from, int to, int layers) {
    Coverage coverage = new Coverage(title);
    int start = slots.nextClearBit(from);
    while (start < to) {
      int next = slots.nextSetBit(start);
      int end = next < 0 ? to : Math.min(next, to);
      Optional<Landmark> missing = coverage.firstMissing(start, end, layers);
      if (missing.isPresent()) {
        return missing.map(
            mark ->
                mark.hasFingerprint()
                    ? mark
                    : ends.getOrDefault(SlotGrid.slot(mark.time().micros()), mark));
      }
      start = slots.nextClearBit(end);
    }
    return Optional.empty();
  }
}
