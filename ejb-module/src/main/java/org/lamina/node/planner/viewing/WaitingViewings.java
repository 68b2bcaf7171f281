package org.lamina.node.planner.viewing;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiPredicate;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.snapshot.Effects;

/**
 * The viewings that have been told to wait for a block's source. Each is woken once: when what it
 * waits for has happened, or at its deadline. It then asks again, and the choice is made anew.
 */
public final class WaitingViewings {
  /** What a viewing waits for. */
  public enum Event {
    /** A peer's reply, or a block that a peer has time to send. */
    PEER,
    /** A block from a peer that must keep its pace, or lose the order. */
    PEER_PACE,
    /** A session at an origin, or room in a link's budget. */
    CAPACITY
  }

  /** No deadline is further off, since the estimates and limits behind a wait change with time. */
  private static final Duration LONGEST = Duration.ofSeconds(1);

  private static final Duration SHORTEST = Duration.ofMillis(1);

  /**
   * How long a request waits for capacity before it is refused: a session may be about to close.
   */
  private static final Duration CAPACITY_PATIENCE = Duration.ofMillis(1650);

  private record Wait(Event event, Instant deadline) {}

  private record Unmet(BlockRequest request, Instant refusalTime) {}

  private final Effects effects;
  private final InstantSource clock;
  private final Map<ViewingState, Wait> waits = new LinkedHashMap<>();

  /** Each viewing's latest request that has found no capacity. */
  private final Map<ViewingState, Unmet> unmet = new HashMap<>();

  /**
   * The checks of tokens that wait for a session, the oldest first. They keep their own deadlines.
   */
  private final Set<UUID> checks = new LinkedHashSet<>();

  public WaitingViewings(Effects effects, InstantSource clock) {
    this.effects = effects;
    this.clock = clock;
  }

  /** Has a viewing wait for an event, at most until a time. */
  public BlockSource await(ViewingState viewing, Event event, Instant until) {
    Instant now = clock.instant();
    Instant deadline =
        Collections.max(
            List.of(now.plus(SHORTEST), Collections.min(List.of(until, now.plus(LONGEST)))));
    waits.put(viewing, new Wait(event, deadline));
    effects.alarms().add(deadline);
    return new BlockSource.Waiting();
  }

  /** Has a request wait for capacity; empty if it has waited long enough. */
  public Optional<BlockSource> awaitCapacity(ViewingState viewing, BlockRequest request) {
    Instant now = clock.instant();
    Unmet latest = unmet.get(viewing);
    if (latest == null || !latest.request().equals(request)) {
      latest = new Unmet(request, now.plus(CAPACITY_PATIENCE));
      unmet.put(viewing, latest);
    }
    Instant refusalTime = latest.refusalTime();
    if (now.isBefore(refusalTime)) {
      return Optional.of(await(viewing, Event.CAPACITY, refusalTime));
    }
    answered(viewing);
    return Optional.empty();
  }

  /** A request has been met or refused, so an equal one starts with its full patience. */
  public void answered(ViewingState viewing) {
    unmet.remove(viewing);
  }

  /** Has a check of a token woken at the next {@link Event#CAPACITY}. */
  public void awaitSession(UUID check) {
    checks.add(check);
  }

  public void checkEnded(UUID check) {
    checks.remove(check);
  }

  public void wake(Event event) {
    wakeIf((viewing, wait) -> wait.event() == event);
    if (event == Event.CAPACITY) {
      effects.wakes().addAll(checks);
      checks.clear();
    }
  }

  /** A block of a title, or a way to one, has come or gone. */
  public void wake(CachedTitle title) {
    wakeIf((viewing, wait) -> viewing.title().equals(title));
  }

  /** Wakes the viewings whose deadline is at or before a time. */
  public void wakeDue(Instant time) {
    wakeIf((viewing, wait) -> !wait.deadline().isAfter(time));
  }

  public void ended(ViewingState viewing) {
    waits.remove(viewing);
    unmet.remove(viewing);
  }

  private void wakeIf(BiPredicate<ViewingState, Wait> which) {
    waits
        .entrySet()
        .removeIf(
            entry ->
                which.test(entry.getKey(), entry.getValue())
                    && effects.wakes().add(entry.getKey().id()));
  }
}
