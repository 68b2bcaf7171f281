package org.lamina.node.planner;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import org.lamina.media.block.Block;
import org.lamina.node.planner.index.CachedBlock;
import org.lamina.node.planner.index.CachedTitle;

/**
 * The undeclared holes of recent recordings, which a recorder may still fill in from a camera's own
 * storage. The block that covers one is fetched again for the next viewing or preload after a
 * minute. Each time that it comes back the same, the wait doubles. A restart ends the wait.
 */
final class RecentHoles {
  private static final Duration FIRST_WAIT = Duration.ofMinutes(1);

  private record Hole(Instant asked, Duration pause) {}

  private final InstantSource clock;
  private final Map<CachedTitle, Map<Integer, Hole>> holes = new WeakHashMap<>();

  RecentHoles(InstantSource clock) {
    this.clock = clock;
  }

  /** A fill has brought a block with a hole. */
  void note(CachedTitle title, int number) {
    Instant now = clock.instant();
    boolean recent =
        RecordingTimes.of(title.title().description())
            .filter(times -> now.isBefore(times.end().plus(Freshness.BACKFILL)))
            .isPresent();
    CachedBlock block = title.block(number);
    if (block != null) {
      block.setRecentHole(recent);
    }
    if (recent && block != null) {
      holes
          .computeIfAbsent(title, absent -> new HashMap<>())
          .merge(
              number,
              new Hole(now, FIRST_WAIT),
              (before, first) ->
                  new Hole(
                      now,
                      before
                          .pause()
                          .multipliedBy(
                              now.isBefore(before.asked().plus(before.pause())) ? 1 : 2)));
    } else {
      of(title).remove(number);
    }
  }

  /**
   * Has the blocks whose wait is over count as missing. They are still played if no fill brings
   * them.
   */
  void askAgain(CachedTitle title) {
    of(title)
        .forEach(
            (number, hole) -> {
              CachedBlock block = title.block(number);
              if (block != null && !clock.instant().isBefore(hole.asked().plus(hole.pause()))) {
                block.outgrow();
              }
            });
  }

  /**
   * A block that comes back as it was stays on disk. One that does not has no hole until a fill
   * says so.
   */
  void offered(CachedTitle title, Block block) {
    CachedBlock known = title.block(block.id().number());
    if (known != null && of(title).containsKey(known.number())) {
      if (known.block().end().matches(block.end())
          && known.block().layerBytes().equals(block.layerBytes())) {
        known.confirm();
      } else {
        known.setRecentHole(false);
        of(title).remove(known.number());
      }
    }
  }

  private Map<Integer, Hole> of(CachedTitle title) {
    return holes.getOrDefault(title, new HashMap<>());
  }
}
