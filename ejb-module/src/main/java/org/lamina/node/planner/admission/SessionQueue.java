package org.lamina.node.planner.admission;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.lamina.node.planner.link.FillRoute;
import org.lamina.node.planner.viewing.ViewingState;

/** The misses that wait for a session at an origin, in the order in which they get one. */
final class SessionQueue {
  /**
   * For so long after a miss has asked, no prefetch or background fill gets a session. It exceeds
   * the longest wait of a viewing.
   */
  private static final Duration KEPT = Duration.ofSeconds(2);

  /** Viewings that play go first, and then the earliest deadline. */
  private static final Comparator<Miss> ORDER =
      Comparator.comparing(Miss::isNew).thenComparing(Miss::deadline);

  /**
   * @param inLine false once the miss has been refused: it then stands before no other miss
   */
  private record Miss(
      FillRoute route, boolean isNew, Instant deadline, Instant asked, boolean inLine) {}

  private final Map<ViewingState, Miss> misses = new HashMap<>();

  /** Puts a viewing's miss in line, or keeps it in its place, and says how many stand before it. */
  long join(ViewingState viewing, FillRoute route, Instant deadline, Instant now) {
    Miss earlier = misses.get(viewing);
    Miss miss =
        new Miss(
            route,
            !viewing.hasPlayed(),
            earlier == null || earlier.deadline.isAfter(deadline) ? deadline : earlier.deadline,
            now,
            true);
    misses.put(viewing, miss);
    return at(route, now).filter(other -> other.inLine && ORDER.compare(other, miss) < 0).count();
  }

  /** Says whether the viewing stood in line. */
  boolean leave(ViewingState viewing) {
    Miss miss = misses.remove(viewing);
    return miss != null && miss.inLine;
  }

  /**
   * Like {@link #leave}, but a session that comes free is still kept from prefetches, since the
   * viewer may try again.
   */
  boolean stepAside(ViewingState viewing) {
    Miss miss = misses.get(viewing);
    if (miss == null || !miss.inLine) {
      return false;
    }
    misses.put(viewing, new Miss(miss.route, miss.isNew, miss.deadline, miss.asked, false));
    return true;
  }

  boolean hasAnyAt(FillRoute route, Instant now) {
    return at(route, now).findAny().isPresent();
  }

  private Stream<Miss> at(FillRoute route, Instant now) {
    misses.values().removeIf(miss -> !now.isBefore(miss.asked.plus(KEPT)));
    return misses.values().stream().filter(miss -> miss.route.equals(route));
  }
}
