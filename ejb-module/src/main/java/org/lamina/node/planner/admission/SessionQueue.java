package org.lamina.node.planner.admission;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.lamina.node.planner.link.FillRoute;
import org.lamina.node.planner.viewing.ViewingState;
import org.lamina.node.planner.viewing.WaitingViewings;
import org.lamina.node.planner.viewing.WaitingViewings.Event;

/** The misses that wait for a session at an origin, in the order in which they get one. */
public final class SessionQueue {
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

  private final WaitingViewings waiting;
  private final Map<ViewingState, Miss> misses = new HashMap<>();

  public SessionQueue(WaitingViewings waiting) {
    this.waiting = waiting;
  }

  /** Puts a viewing's miss in line, or keeps it in its place, and says how many stand before it. */
  long join(ViewingState viewing, FillRoute route, Instant deadline, Instant now) {
    Miss earlier = misses.get(viewing);
    Instant due =
        earlier == null || earlier.deadline.isAfter(deadline) ? deadline : earlier.deadline;
    Miss miss = new Miss(route, !viewing.hasPlayed(), due, now, true);
    misses.put(viewing, miss);
    return at(route, now).filter(other -> other.inLine && ORDER.compare(other, miss) < 0).count();
  }

  void gotSession(ViewingState viewing) {
    misses.remove(viewing);
  }

  /** A viewing needs no session any more, which may let the next in line have one. */
  public void leave(ViewingState viewing) {
    stepAside(viewing);
    misses.remove(viewing);
  }

  /**
   * A viewing has waited in vain, and lets the next in line pass. A session that comes free is
   * still kept from prefetches, since the viewer may try again.
   */
  public void stepAside(ViewingState viewing) {
    Miss miss = misses.get(viewing);
    if (miss != null && miss.inLine) {
      misses.put(viewing, new Miss(miss.route, miss.isNew, miss.deadline, miss.asked, false));
      waiting.wake(Event.CAPACITY);
    }
  }

  long inLineAt(FillRoute route, Instant now) {
    return at(route, now).filter(Miss::inLine).count();
  }

  boolean hasAnyAt(FillRoute route, Instant now) {
    return at(route, now).findAny().isPresent();
  }

  private Stream<Miss> at(FillRoute route, Instant now) {
    misses.values().removeIf(miss -> !now.isBefore(miss.asked.plus(KEPT)));
    return misses.values().stream().filter(miss -> miss.route.equals(route));
  }
}
