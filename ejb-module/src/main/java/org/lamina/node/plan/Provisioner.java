package org.lamina.node.plan;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.node.index.CachedBlock;
import org.lamina.node.index.CachedTitle;
import org.lamina.rtsp.api.Grid;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.api.Supply;
import org.lamina.rtsp.api.Want;

/**
 * Decides where each block of a viewing comes from, what is fetched ahead, and when a fill stops.
 */
final class Provisioner {
  private final Audience audience;
  private final FillBoard fills;
  private final Supplier<Rules> rules;

  Provisioner(Audience audience, FillBoard fills, Supplier<Rules> rules) {
    this.audience = audience;
    this.fills = fills;
    this.rules = rules;
  }

  /**
   * From the disk if the block is there, else from a fill that has it or soon will, else a new one.
   */
  Supply supply(Watcher watcher, Want want) throws Refusal {
    if (want.spent() == null) {
      watcher.spent.clear();
    } else {
      watcher.spent.add(want.spent());
    }
    RunningFill before = watcher.fill;
    watcher.position = want.from().time();
    watcher.fill = null;
    CachedBlock cached = wholeAt(watcher.title, want.from());
    try {
      if (cached != null) {
        return new Supply.Stored(cached.block(), cached.block().layers());
      }
      RunningFill fill =
          watcher.title.isLive()
              ? liveFill(watcher, want, before)
              : sharedFill(watcher, want, before);
      watcher.fill = fill;
      return new Supply.Filling(fill.id());
    } finally {
      left(before);
    }
  }

  /** Starts a fill for each stretch that is missing in a viewing's window and has none. */
  void fetchAhead(Watcher watcher, MediaTime position) {
    MediaTime horizon = position.plus(rules.get().window());
    CachedBlock at = watcher.title.blockAt(position);
    Stream.concat(Stream.ofNullable(at), watcher.title.blocksFrom(position).stream())
        .takeWhile(cached -> cached.block().start().time().isBefore(horizon))
        .filter(cached -> cached.isWhole() && !cached.block().last())
        .map(cached -> cached.block().end())
        .filter(end -> position.isBefore(end.time()) && !horizon.isBefore(end.time()))
        .forEach(
            end -> {
              if (wholeAt(watcher.title, end) == null
                  && fills.of(watcher.title).stream()
                      .noneMatch(fill -> fill.isRunning() && fill.covers(end.time()))) {
                fills.startIfFree(watcher.title, end, MediaTime.ZERO);
              }
            });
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
    fill.reach(start);
    if (fill.isLeadingIn()) {
      return;
    }
    boolean elsewhere =
        wholeAt(fill.title, start) != null
            || fills.of(fill.title).stream()
                .anyMatch(
                    other ->
                        !other.equals(fill)
                            && other.isRunning()
                            && !other.isLeadingIn()
                            && other.head.matches(start));
    if ((elsewhere && !fill.title.isLive()) || !isWanted(fill, previous, start.time())) {
      fills.stop(fill);
    }
  }

  /** The block in which a seek's fill began was only passed on; this fetches it whole. */
  void fetchLeadIn(RunningFill fill) {
    Landmark begin = fill.begin;
    if (fill.order.seek()
        && begin != null
        && !begin.equals(Landmark.START)
        && !fill.title.isLive()) {
      Landmark line = Landmark.at(new MediaTime(Grid.line(Grid.slot(begin.time().micros()))));
      if (wholeAt(fill.title, Landmark.at(begin.time())) == null) {
        fills.startIfFree(fill.title, line, begin.time().plus(MediaTime.TOLERANCE));
      }
    }
  }

  /**
   * It stops twice as far ahead as it starts, so that an origin faster than real time is not
   * redialled for each block.
   */
  private boolean isWanted(RunningFill fill, MediaTime previous, MediaTime next) {
    MediaTime half = Collections.max(List.of(rules.get().window(), Grid.STEP));
    MediaTime reach = half.plus(half);
    return next.isBefore(fill.until)
        || audience.of(fill.title).stream()
            .anyMatch(
                watcher ->
                    (watcher.approaches(next, reach)
                            && (!fill.title.isLive() || fill.equals(watcher.fill)))
                        || (fill.equals(watcher.fill)
                            && watcher.position != null
                            && !watcher.position.plus(MediaTime.TOLERANCE).isBefore(previous)));
  }

  private RunningFill sharedFill(Watcher watcher, Want want, @Nullable RunningFill before)
      throws Refusal {
    if (!want.seek()
        && before != null
        && before.isRunning()
        && !watcher.spent.contains(before.id())) {
      return before;
    }
    Optional<RunningFill> shared =
        fills.of(watcher.title).stream()
            .filter(fill -> !watcher.spent.contains(fill.id()) && fill.covers(want.from().time()))
            .max(
                Comparator.comparing((RunningFill fill) -> fill.equals(before))
                    .thenComparing(fill -> fill.head.time()));
    return shared.isPresent()
        ? shared.get()
        : fills.startNow(watcher.title, want.from(), want.seek());
  }

  /** Each viewing of a live source has a fill of its own, and what that misses is gone. */
  private RunningFill liveFill(Watcher watcher, Want want, @Nullable RunningFill before)
      throws Refusal {
    if (want.seek()) {
      return fills.startNow(watcher.title, want.from(), true);
    }
    if (before == null || watcher.spent.contains(before.id())) {
      throw new Refusal(502, "the live source broke off, or the viewer fell too far behind it");
    }
    return before;
  }

  /** The whole block at a place. If the place is a known frame, the block must start with it. */
  private static @Nullable CachedBlock wholeAt(CachedTitle title, Landmark place) {
    CachedBlock cached = title.blockAt(place.time());
    return cached != null
            && cached.isWhole()
            && (!place.hasPrint() || cached.block().start().matches(place))
        ? cached
        : null;
  }
}
