package org.lamina.node.planner.prefetch;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.lamina.media.block.Block;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.SlotSet;
import org.lamina.node.planner.catalog.Timeline;
import org.lamina.node.planner.peer.PeerOffers;

/**
 * The slots of a title that are not to be asked of its origin now, since peers bring them or may.
 */
final class PeerSlots {
  private final Timeline timeline;
  private final SlotSet slots = new SlotSet();

  /** Where the blocks that peers bring end, by slot. */
  private final Map<Integer, Landmark> ends = new HashMap<>();

  PeerSlots(Timeline timeline) {
    this.timeline = timeline;
  }

  boolean contains(int slot) {
    return slots.contains(slot);
  }

  void add(int from, int to) {
    slots.add(from, to);
  }

  void remove(int slot) {
    slots.remove(slot);
  }

  void add(Block block) {
    int after = Math.min(timeline.slots(), PeerOffers.slotAfter(block));
    slots.add(block.number(), after);
    ends.put(after, block.end());
  }

  /** Like {@link Timeline#firstMissing}, for the slots that are left to the origin. */
  Optional<Landmark> firstLeftToOrigin(int from, int to, int layers) {
    int start = slots.nextAbsent(from);
    while (start < to) {
      int next = slots.nextPresent(start);
      int end = next < 0 ? to : Math.min(next, to);
      Optional<Landmark> missing = timeline.firstMissing(start, end, layers);
      if (missing.isPresent()) {
        return missing.map(
            mark -> mark.hasFingerprint() ? mark : ends.getOrDefault(mark.time().slot(), mark));
      }
      start = slots.nextAbsent(end);
    }
    return Optional.empty();
  }
}
