package org.lamina.node.plan;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.node.index.CachedTitle;
import org.lamina.rtsp.api.Grid;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.api.Stretch;
import org.lamina.rtsp.api.Supply;
import org.lamina.rtsp.api.Want;

/** Decides where each block of a viewing comes from, and when a fill stops. */
final class Provisioner {
  /** A fill that no viewer needs, and that has offered none of this many blocks, is in vain. */
  private static final int MAX_UNOFFERED = 4;

  /** A viewer who moves on sooner is searching, and nothing is fetched again for that. */
  private static final MediaTime GLANCE = MediaTime.ofMillis(400);

  private final Audience audience;
  private final FillBoard fills;
  private final Prefetcher prefetcher;

  Provisioner(Audience audience, FillBoard fills, Prefetcher prefetcher) {
    this.audience = audience;
    this.fills = fills;
    this.prefetcher = prefetcher;
  }

  /**
   * From the disk if the block is there, else from a fill that has it or soon will, else a new one.
   */
  Supply supply(Watcher watcher, Want want) throws Refusal {
    RunningFill before = watcher.fill;
    watcher.moveTo(want);
    watcher.fill = null;
    try {
      Optional<Supply.Stored> stored =
          onDisk(watcher.title, want, fills.isUnresponsive(watcher.title) ? 1 : want.layers());
      if (stored.isPresent()) {
        return stored.get();
      }
      RunningFill fill =
          watcher.title.isLive()
              ? liveFill(watcher, want, before)
              : sharedFill(watcher, want, before);
      watcher.fill = fill;
      fills.clearWayFor(fill);
      return new Supply.Filling(fill.id());
    } finally {
      left(before);
    }
  }

  /** As many of the wanted layers as are on disk, if that is at least so many. */
  static Optional<Supply.Stored> onDisk(CachedTitle title, Want want, int atLeast) {
    return Optional.ofNullable(new Coverage(title).blockAt(want.from(), atLeast))
        .map(
            cached ->
                new Supply.Stored(
                    cached.block(), Math.min(want.layers(), cached.playableLayers())));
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
  void played(Watcher watcher, Stretch stretch) {
    if (watcher.shortOfRoom || stretch.to().minus(stretch.from()).isBefore(GLANCE)) {
      return;
    }
    int slot = Grid.slot(stretch.from().micros());
    for (RunningFill fill : List.copyOf(fills.of(watcher.title))) {
      if (!fill.offered
          && fill.begin != null
          && Grid.slot(fill.begin.time().micros()) == slot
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
        && !fills.isLayered(fill.title)) {
      int slot = Grid.slot(begin.time().micros());
      new Coverage(fill.title)
          .firstMissing(slot, slot + 1, fill.errand.layers())
          .map(
              from ->
                  new Errand(
                      Errand.Purpose.PREFETCH,
                      fill.title,
                      from,
                      fill.errand.layers(),
                      begin.time().plus(MediaTime.TOLERANCE)))
          .ifPresent(this::startUnlessOrdered);
    }
  }

  private void startUnlessOrdered(Errand errand) {
    if (fills.of(errand.title()).stream()
        .noneMatch(
            other ->
                other.isRunning()
                    && !other.order.seek()
                    && other.covers(errand.from().time(), errand.layers()))) {
      fills.startIfFree(errand);
    }
  }

  private static boolean isCloseBehind(Watcher watcher, RunningFill fill, MediaTime previous) {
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
        || fills.of(fill.title).stream()
            .anyMatch(
                other ->
                    !other.equals(fill)
                        && other.isRunning()
                        && !other.isLeadingIn()
                        && other.order.layers() >= layers
                        && other.head.matches(start));
  }

  private RunningFill sharedFill(Watcher watcher, Want want, @Nullable RunningFill before)
      throws Refusal {
    if (!want.seek()
        && before != null
        && before.isRunning()
        && before.order.layers() >= want.layers()
        && !watcher.spent.contains(before.id())) {
      return before;
    }
    Optional<RunningFill> shared =
        fills.of(watcher.title).stream()
            .filter(
                fill ->
                    !watcher.spent.contains(fill.id()) && fill.serves(watcher, want.from().time()))
            .max(
                Comparator.comparing((RunningFill fill) -> fill.equals(before))
                    .thenComparing(fill -> fill.head.time()));
    return shared.isPresent() ? shared.get() : start(watcher, want);
  }

  /** Each viewing of a live source has a fill of its own, and what that misses is gone. */
  private RunningFill liveFill(Watcher watcher, Want want, @Nullable RunningFill before)
      throws Refusal {
    if (want.seek()) {
      return start(watcher, want);
    }
    if (before == null || watcher.spent.contains(before.id())) {
      throw new Refusal(502, "the live source broke off, or the viewer fell too far behind it");
    }
    return before;
  }

  private RunningFill start(Watcher watcher, Want want) throws Refusal {
    return fills.startNow(
        new Errand(
            want.seek() ? Errand.Purpose.SEEK : Errand.Purpose.MISS,
            watcher.title,
            want.from(),
            want.layers(),
            MediaTime.ZERO));
  }
}
