package org.lamina.node.planner.catalog;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.lamina.media.block.Block;

/**
 * The undeclared holes of recent recordings, which a recorder may still fill in from a camera's own
 * storage. The block that covers one is fetched again for the next viewing or preload after a
 * minute. Each time that it comes back the same, the wait doubles. A restart ends the wait.
 */
public final class RecentHoles {
  private static final Duration FIRST_WAIT = Duration.ofMinutes(1);

  private record Hole(Instant fetched, Duration pause) {
    boolean isDue(Instant now) {
      return !now.isBefore(fetched.plus(pause));
    }
  }

  private final InstantSource clock;
  private final Map<CachedTitle, Map<Integer, Hole>> holes = new WeakHashMap<>();

  public RecentHoles(InstantSource clock) {
    this.clock = clock;
  }

  /** A fill has brought a block with a hole. */
  public void note(CachedTitle title, int number) {
    Instant now = clock.instant();
    boolean recent =
        RecordingTimes.of(title.description())
            .filter(times -> now.isBefore(times.end().plus(Freshness.BACKFILL)))
            .isPresent();
    if (recent && title.timeline().block(number) != null) {
      Hole before = of(title).get(number);
      Duration pause =
          before == null ? FIRST_WAIT : before.pause().multipliedBy(before.isDue(now) ? 2 : 1);
      holes.computeIfAbsent(title, absent -> new HashMap<>()).put(number, new Hole(now, pause));
    } else {
      forget(title, number);
    }
  }

  /** Whether a block covers a hole that its recorder may still fill in. */
  public boolean contains(CachedTitle title, int number) {
    return of(title).containsKey(number);
  }

  /**
   * Has the blocks whose wait is over count as missing. They are still played if no fill brings
   * them.
   */
  public void askAgain(CachedTitle title) {
    for (Map.Entry<Integer, Hole> hole : of(title).entrySet()) {
      CachedBlock block = title.timeline().block(hole.getKey());
      if (block != null && hole.getValue().isDue(clock.instant())) {
        block.outgrow();
      }
    }
  }

  /**
   * A block that comes back as it was stays on disk. Any other has no hole until a fill says so.
   */
  public void offered(CachedTitle title, Block block) {
    int number = block.number();
    if (contains(title, number)) {
      CachedBlock known = title.timeline().block(number);
      if (known != null
          && known.block().end().matches(block.end())
          && known.block().layerBytes().equals(block.layerBytes())) {
        known.confirm();
      } else {
        forget(title, number);
      }
    }
  }

  private void forget(CachedTitle title, int number) {
    Optional.ofNullable(holes.get(title)).ifPresent(ofTitle -> ofTitle.remove(number));
  }

  private Map<Integer, Hole> of(CachedTitle title) {
    return holes.getOrDefault(title, Map.of());
  }
}
