package org.lamina.node.planner;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.index.CacheIndex;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.strategy.prefetch.Gap;

/**
 * Refetches blocks that a lost packet or a damaged file has spoilt, while their origin's link is
 * idle.
 */
final class Repairs {
  /** After this many fills, a hole is left to the next viewing. */
  private static final int ATTEMPTS = 3;

  private static final int MAX_HOLES = 10_000;

  private record Hole(CachedTitle title, int slot) {}

  private final CacheIndex index;
  private final FillBoard fills;
  private final Scheduler scheduler;
  private final PeerPrefetches peers;
  private final Map<Hole, Integer> attempts = new LinkedHashMap<>();

  Repairs(CacheIndex index, FillBoard fills, Scheduler scheduler, PeerPrefetches peers) {
    this.peers = peers;
    this.index = index;
    this.fills = fills;
    this.scheduler = scheduler;
  }

  void note(CachedTitle title, int slot) {
    if (attempts.size() < MAX_HOLES) {
      attempts.putIfAbsent(new Hole(title, slot), 0);
    }
  }

  /** What an administrator has purged, or the cache has no room for, is no hole. */
  void forget(CachedTitle title) {
    attempts.keySet().removeIf(hole -> hole.title().equals(title));
  }

  void tick() {
    attempts.entrySet().removeIf(this::isOver);
  }

  private boolean isOver(Map.Entry<Hole, Integer> entry) {
    CachedTitle title = entry.getKey().title();
    int slot = entry.getKey().slot();
    if (!fills.at(title).isEmpty() || fills.isTroubled(title)) {
      return false;
    }
    Optional<Landmark> from =
        new Coverage(title).firstMissing(slot, slot + 1, CachedTitle.MAX_LAYERS);
    if (from.isEmpty() || entry.getValue() == ATTEMPTS || !index.contains(title)) {
      return true;
    }
    if (peers.share(title, null, List.of(new Gap(0, slot, slot + 1))).slots.get(slot)) {
      return false;
    }
    MediaTime until =
        Collections.max(
            List.of(
                new MediaTime(SlotGrid.line(slot + 1)),
                from.get().time().plus(MediaTime.TOLERANCE)));
    if (scheduler
        .startIfFree(
            new FillRequest(
                FillRequest.Purpose.BACKGROUND, title, from.get(), CachedTitle.MAX_LAYERS, until))
        .isPresent()) {
      entry.setValue(entry.getValue() + 1);
    }
    return false;
  }
}
