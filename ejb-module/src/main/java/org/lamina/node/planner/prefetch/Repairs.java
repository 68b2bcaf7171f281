package org.lamina.node.planner.prefetch;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.admission.FillScheduler;
import org.lamina.node.planner.catalog.CacheIndex;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.fill.FillRequest;
import org.lamina.node.planner.fill.FillRequest.Purpose;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.strategy.prefetch.Gap;

/**
 * Refetches blocks that a lost packet or a damaged file has spoilt, while their origin's link is
 * idle.
 */
public final class Repairs {
  /** After this many fills, a block is left to the next viewing. */
  private static final int ATTEMPTS = 3;

  private static final int MAX_BLOCKS = 10_000;

  private record Spoilt(CachedTitle title, int slot) {}

  private final CacheIndex index;
  private final RunningFills fills;
  private final FillScheduler scheduler;
  private final PeerPrefetches peers;
  private final Map<Spoilt, Integer> attempts = new LinkedHashMap<>();

  public Repairs(
      CacheIndex index, RunningFills fills, FillScheduler scheduler, PeerPrefetches peers) {
    this.index = index;
    this.fills = fills;
    this.scheduler = scheduler;
    this.peers = peers;
  }

  public void note(CachedTitle title, int slot) {
    if (attempts.size() < MAX_BLOCKS) {
      attempts.putIfAbsent(new Spoilt(title, slot), 0);
    }
  }

  /** What an administrator has purged, or the cache has no room for, is not repaired. */
  public void forget(CachedTitle title) {
    attempts.keySet().removeIf(spoilt -> spoilt.title().equals(title));
  }

  public void tick() {
    attempts.entrySet().removeIf(this::attempt);
  }

  /** Starts a repair if it can, and says whether the block needs no further one. */
  private boolean attempt(Map.Entry<Spoilt, Integer> entry) {
    CachedTitle title = entry.getKey().title();
    int slot = entry.getKey().slot();
    if (!fills.atSourceOf(title).isEmpty() || fills.isFailing(title)) {
      return false;
    }
    Optional<Landmark> from = title.timeline().firstMissing(slot, slot + 1, CachedTitle.MAX_LAYERS);
    if (from.isEmpty() || entry.getValue() == ATTEMPTS || !index.contains(title)) {
      return true;
    }
    if (peers.order(title, null, List.of(new Gap(0, slot, slot + 1))).contains(slot)) {
      return false;
    }
    MediaTime line = new MediaTime(SlotGrid.line(slot + 1));
    MediaTime until = Collections.max(List.of(line, from.get().time().plus(MediaTime.TOLERANCE)));
    if (scheduler
        .startIfFree(
            new FillRequest(Purpose.BACKGROUND, title, from.get(), CachedTitle.MAX_LAYERS, until))
        .isPresent()) {
      entry.setValue(entry.getValue() + 1);
    }
    return false;
  }
}
