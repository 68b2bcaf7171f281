package org.lamina.node.planner.peer;

import java.time.Duration;
import java.time.InstantSource;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.UUID;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.catalog.Freshness;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.link.FillRoutes;
import org.lamina.node.planner.link.PeerState;
import org.lamina.node.planner.viewing.ActiveViewings;
import org.lamina.node.planner.viewing.ViewingState;

/**
 * Decides whether a peer's copy that cannot be compared with this node's may be taken for the same
 * footage.
 */
public final class PeerTrust {
  private static final int MAX_DOUBTED = 100_000;

  /** Ages travel in whole seconds. */
  private static final Duration ROUNDING = Duration.ofSeconds(2);

  private final FillRoutes routes;
  private final Freshness freshness;
  private final RunningFills fills;
  private final ActiveViewings viewings;
  private final InstantSource clock;
  private final Set<UUID> doubted = new LinkedHashSet<>();

  public PeerTrust(
      FillRoutes routes,
      Freshness freshness,
      RunningFills fills,
      ActiveViewings viewings,
      InstantSource clock) {
    this.routes = routes;
    this.freshness = freshness;
    this.fills = fills;
    this.viewings = viewings;
    this.clock = clock;
  }

  /**
   * A title was purged or has changed, so peers' copies count only once they match the origin's.
   */
  public void doubt(CachedTitle title) {
    if (doubted.add(title.id()) && doubted.size() > MAX_DOUBTED) {
      doubted.remove(doubted.iterator().next());
    }
  }

  /**
   * Trusts unproved offers from the title's owner or parent, or a fresh copy of a title of which
   * this node has nothing. Says whether it did.
   *
   * @param adopted whether some peer's footage has been taken for the title's already
   */
  boolean adopt(CachedTitle title, PeerState peer, PeerOffers offers, boolean adopted) {
    if (offers.match() != PeerOffers.Match.UNPROVED || offers.isEmpty()) {
      return false;
    }
    if (routes.owner(title).filter(peer::equals).isEmpty()
        && routes.nameAtParent(peer, title).isEmpty()) {
      Duration age = offers.age(clock.instant());
      if (adopted || !isBlank(title) || !isFreshEnough(title, age)) {
        return false;
      }
      freshness.inherit(title, age);
    }
    offers.trust();
    return true;
  }

  /** A stale copy will do while the origin fails, or if it is no staler than the description. */
  boolean isFreshEnough(CachedTitle title, Duration age) {
    Duration own = freshness.age(title);
    return !freshness.needsProof(title, age)
        || fills.isFailing(title)
        || (freshness.needsProof(title, own) && age.minus(ROUNDING).compareTo(own) <= 0);
  }

  /** Whether the node has no footage of a title that a peer's could differ from. */
  private boolean isBlank(CachedTitle title) {
    return title.timeline().isEmpty()
        && !doubted.contains(title.id())
        && !fills.isFilling(title)
        && viewings.of(title).stream().noneMatch(ViewingState::hasPlayed);
  }
}
