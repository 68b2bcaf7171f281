package org.lamina.node.planner;

import java.time.InstantSource;
import java.util.Comparator;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.media.Refusal;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.node.planner.index.CachedTitle;

/** Chooses where each block of a viewing comes from. */
record Sourcing(
    FillBoard fills,
    Links links,
    Claims claims,
    Admission admission,
    Scheduler scheduler,
    Quality quality,
    PeerMisses peers,
    InstantSource clock) {

  /**
   * From the disk if enough of the block is there, else from a fill that has it or soon will, else
   * a new one. A viewing that is refused goes on as it was, unless it only waits for a session.
   */
  BlockSource supply(ViewingState watcher, BlockRequest want) throws Refusal {
    CachedTitle title = watcher.title;
    RunningFill before = watcher.fill;
    boolean isNew = !claims.isPlaying(watcher);
    Runnable undo = watcher.moveTo(want, clock.instant());
    if (title.isLive() && !want.seek() && (before == null || watcher.spent.contains(before.id()))) {
      throw new Refusal(
          Refusal.Kind.SOURCE_FAILED,
          "the live source broke off, or the viewer fell too far behind it");
    }
    boolean keepsPlace = false;
    try {
      Optional<BlockSource.Stored> stored =
          onDisk(title, want, fills.isUnresponsive(title) ? 1 : want.layers());
      RunningFill nearby =
          stored.isPresent()
              ? null
              : shared(watcher, want, before, want.layers())
                  .or(() -> shared(watcher, want, before, 1))
                  .orElse(null);
      BlockSource fromPeer =
          onDisk(title, want, want.layers()).isPresent()
              ? null
              : peers.supply(watcher, want, nearby).orElse(null);
      if (fromPeer instanceof BlockSource.Later) {
        undo.run();
        watcher.awaited = want.from();
        return fromPeer;
      }
      if (fromPeer != null) {
        admission.judge(watcher, isNew, 0);
        scheduler.left(watcher);
        return fromPeer;
      }
      watcher.fill = nearby;
      Allowance allowance =
          admission.judge(
              watcher,
              isNew,
              nearby != null && nearby.equals(before) && nearby.isRunning()
                  ? nearby.order.layers()
                  : 0);
      watcher.fill = null;
      int layers = stored.isPresent() ? 0 : quality.toFetch(watcher, want.from(), allowance);
      if (layers == 0 && nearby != null && !nearby.isRunning()) {
        return follow(watcher, nearby);
      }
      if (layers == 0) {
        return stored
            .or(() -> onDisk(title, want, 1))
            .orElseThrow(() -> new Refusal(Refusal.Kind.NO_CAPACITY, allowance.cause()));
      }
      keepsPlace = true;
      watcher.layers = Math.min(layers, want.layers());
      Optional<RunningFill> shared = shared(watcher, want, before, watcher.layers);
      return follow(watcher, shared.isPresent() ? shared.get() : start(watcher, want, layers));
    } catch (Refusal refusal) {
      if (!keepsPlace) {
        undo.run();
      }
      throw refusal;
    }
  }

  /** As many of the wanted layers as are on disk, if that is at least so many and may be served. */
  Optional<BlockSource.Stored> onDisk(CachedTitle title, BlockRequest want, int atLeast) {
    int least = links.isNeverThin(title) ? CachedTitle.MAX_LAYERS : atLeast;
    return Optional.ofNullable(new Coverage(title).blockAt(want.from(), least))
        .map(
            cached ->
                new BlockSource.Stored(
                    cached.block(), Math.min(want.layers(), cached.playableLayers())));
  }

  private BlockSource follow(ViewingState watcher, RunningFill fill) {
    if (fill.title.isLive() && watcher.wanted.equals(Landmark.START)) {
      watcher.position = fill.head.time();
    }
    watcher.fill = fill;
    scheduler.left(watcher);
    scheduler.clearWayFor(fill);
    return new BlockSource.Filling(fill.id());
  }

  /**
   * All who watch a live source share its fill, and what that misses is gone. One who asks for its
   * past has a fill of their own.
   */
  private Optional<RunningFill> shared(
      ViewingState watcher, BlockRequest want, @Nullable RunningFill before, int layers) {
    if (watcher.title.isLive()) {
      return !want.seek()
          ? Optional.ofNullable(before)
          : fills.of(watcher.title).stream()
              .filter(fill -> fill.isRunning() && !watcher.spent.contains(fill.id()))
              .filter(
                  fill ->
                      want.from().equals(Landmark.START)
                          && fill.order.from().equals(Landmark.START))
              .findFirst();
    }
    if (!want.seek()
        && before != null
        && before.isRunning()
        && before.order.layers() >= layers
        && !watcher.spent.contains(before.id())) {
      return Optional.of(before);
    }
    return fills.of(watcher.title).stream()
        .filter(
            fill ->
                !watcher.spent.contains(fill.id())
                    && fill.serves(watcher, want.from().time(), layers))
        .max(
            Comparator.comparing((RunningFill fill) -> fill.equals(before))
                .thenComparing(fill -> fill.head.time()));
  }

  private RunningFill start(ViewingState watcher, BlockRequest want, int layers) throws Refusal {
    return scheduler.startNow(
        new FillRequest(
            want.seek() ? FillRequest.Purpose.SEEK : FillRequest.Purpose.MISS,
            watcher.title,
            want.from(),
            layers,
            MediaTime.ZERO),
        watcher);
  }
}
