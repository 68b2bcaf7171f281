package org.lamina.node.planner;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.media.Refusal;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;

/** Moves viewings from block to block, and decides when a fill stops. */
final class Provisioner {
  /** A fill that no viewer needs, and that has offered none of this many blocks, is in vain. */
  private static final int MAX_UNOFFERED = 4;

  /** A viewer who moves on sooner is searching, and nothing is fetched again for that. */
  private static final MediaTime GLANCE = MediaTime.ofMillis(400);

  private final Audience audience;
  private final FillBoard fills;
  private final Links links;
  private final Scheduler scheduler;
  private final Sourcing sourcing;
  private final Prefetcher prefetcher;
  private final Prospects peers;

  Provisioner(
      Audience audience,
      FillBoard fills,
      Links links,
      Scheduler scheduler,
      Sourcing sourcing,
      Prefetcher prefetcher,
      Prospects peers) {
    this.peers = peers;
    this.audience = audience;
    this.fills = fills;
    this.links = links;
    this.scheduler = scheduler;
    this.sourcing = sourcing;
    this.prefetcher = prefetcher;
  }

  BlockSource supply(ViewingState watcher, BlockRequest want) throws Refusal {
    RunningFill before = watcher.fill;
    try {
      return sourcing.supply(watcher, want);
    } finally {
      left(before);
    }
  }

  /** A viewing no longer follows a fill. If that has nothing storable under way, it stops now. */
  void left(@Nullable RunningFill fill) {
    if (fill != null
        && !audience.follows(fill)
        && (fill.title.isLive()
            || (fill.order.seek()
                && fill.isLeadingIn()
                && !fill.order.from().equals(Landmark.START)))) {
      fills.stop(fill);
    }
  }

  /** A fill goes on into a block only if nothing else has that block, and someone will want it. */
  void reached(RunningFill fill, Landmark start) {
    MediaTime previous = fill.head.time();
    fills.reached(fill, start);
    if (fill.isLeadingIn()) {
      return;
    }
    boolean followed =
        audience.of(fill.title).stream()
            .anyMatch(watcher -> isCloseBehind(watcher, fill, previous));
    boolean useful =
        !fill.title.isLive() && !(fill.isBackground() && fill.unoffered > MAX_UNOFFERED);
    boolean wanted =
        followed
            || (useful
                ? prefetcher.isWanted(fill, start.time())
                : audience.follows(fill)
                    && audience.approaches(
                        fill.title, start.time(), fill.stride.plus(fill.stride)));
    if (!wanted || isElsewhere(fill, start)) {
      fills.stop(fill);
    }
  }

  /**
   * A fill that goes on from a seek has its first block fetched again once it offers the second.
   * This covers a viewer who has really watched the first, but whose fill never gets that far.
   */
  void played(ViewingState watcher, PlayedPart stretch) {
    if (watcher.shortOfRoom || stretch.to().minus(stretch.from()).isBefore(GLANCE)) {
      return;
    }
    int slot = SlotGrid.slot(stretch.from().micros());
    for (RunningFill fill : List.copyOf(fills.of(watcher.title))) {
      if (!fill.offered
          && fill.begin != null
          && SlotGrid.slot(fill.begin.time().micros()) == slot
          && (fill.blocks == 0 || !fill.isRunning())) {
        fetchLeadIn(fill);
      }
    }
  }

  /** The block in which a seek's fill began was only passed on; this fetches it whole. */
  void fetchLeadIn(RunningFill fill) {
    Landmark begin = fill.begin;
    if (fill.order.seek()
        && begin != null
        && !begin.equals(Landmark.START)
        && !fill.title.isLive()
        && !links.isLayered(fill.title)
        && !Links.isRelay(fill.lane)) {
      int slot = SlotGrid.slot(begin.time().micros());
      new Coverage(fill.title)
          .firstMissing(slot, slot + 1, fill.errand.layers())
          .map(
              from ->
                  new FillRequest(
                      FillRequest.Purpose.PREFETCH,
                      fill.title,
                      from,
                      fill.errand.layers(),
                      begin.time().plus(MediaTime.TOLERANCE)))
          .ifPresent(this::startUnlessOrdered);
    }
  }

  private void startUnlessOrdered(FillRequest errand) {
    if (fills.of(errand.title()).stream()
        .noneMatch(
            other ->
                other.isRunning()
                    && !other.order.seek()
                    && other.covers(errand.from().time(), errand.layers()))) {
      scheduler.startIfFree(errand);
    }
  }

  private static boolean isCloseBehind(ViewingState watcher, RunningFill fill, MediaTime previous) {
    return fill.equals(watcher.fill)
        && watcher.position != null
        && !watcher.position.plus(MediaTime.TOLERANCE).isBefore(previous);
  }

  private boolean isElsewhere(RunningFill fill, Landmark start) {
    int layers =
        Math.max(
            fill.errand.layers(),
            audience.of(fill.title).stream()
                .filter(watcher -> fill.equals(watcher.fill))
                .mapToInt(watcher -> watcher.layers)
                .max()
                .orElse(0));
    return new Coverage(fill.title).blockAt(start, layers) != null
        || peers.brings(fill.title, start, layers)
        || fills.of(fill.title).stream()
            .anyMatch(
                other ->
                    !other.equals(fill)
                        && other.isRunning()
                        && !other.isLeadingIn()
                        && other.order.layers() >= layers
                        && other.head.matches(start));
  }
}
