package org.lamina.node.planner.peer;

import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.media.block.Block;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.link.PeerState;

/**
 * Which blocks can be had from peers, and how fast, going by their offers and the running fetches.
 */
public record PeerAvailability(PeerQueries queries, RunningFetches fetches, InstantSource clock) {

  /** Whether there is any peer to ask about a title, or any block of it from one. */
  public boolean concerns(CachedTitle title) {
    return queries.hasPeersFor(title) || !fetches.of(title).isEmpty();
  }

  /** What each trusted peer has of the block in a slot. */
  public Map<PeerState, PeerHoldings.Offered> offered(CachedTitle title, int slot) {
    return offered(title, offers -> offers.in(slot));
  }

  public Map<PeerState, PeerHoldings.Offered> offered(
      CachedTitle title, Function<PeerOffers, Optional<PeerHoldings.Offered>> which) {
    Map<PeerState, PeerHoldings.Offered> offered = new LinkedHashMap<>();
    queries
        .trusted(title)
        .forEach(
            (peer, offers) -> which.apply(offers).ifPresent(block -> offered.put(peer, block)));
    return offered;
  }

  /** Whether a peer can send a slot's block with so many layers faster than it plays. */
  public boolean isAtHand(CachedTitle title, int slot, int layers) {
    return fetches.in(title, slot).filter(RunningFetch::hasArrived).isPresent()
        || offered(title, slot).entrySet().stream()
            .anyMatch(
                offer -> {
                  Block block = offer.getValue().block();
                  int wanted = Math.min(layers, block.layers());
                  return offer.getValue().layers() >= wanted
                      && secondsToSend(
                              offer.getKey(), title, RunningFetch.bytes(block, 0, wanted), true)
                          <= playSeconds(block);
                });
  }

  /** Whether a block has been ordered from a peer that is keeping up. */
  public boolean isComing(CachedTitle title, Landmark start, int layers) {
    int slot = start.time().slot();
    RunningFetch fetch = fetches.in(title, slot).orElse(null);
    return fetch != null
        && fetch.block().start().matches(start)
        && fetch.layers() >= Math.min(layers, fetch.block().layers())
        && isAtHand(title, slot, layers);
  }

  /**
   * How long a peer would take for so many bytes of a title.
   *
   * @param miss whether a viewer waits for the bytes
   */
  public double secondsToSend(PeerState peer, CachedTitle title, long bytes, boolean miss) {
    double rate = peer.bitsPerSecond(clock.instant(), miss);
    Long budget = fetches.budget(peer, title);
    return Byte.SIZE
        * (double) Math.max(1, bytes)
        / (budget == null ? rate : Math.min(rate, budget.doubleValue()));
  }

  /**
   * At least a slot's length: a title's last block may be a sliver, which is no reason to turn to
   * an origin.
   */
  public static double playSeconds(Block block) {
    return Math.max(
        SlotGrid.STEP.seconds(), block.end().time().minus(block.start().time()).seconds());
  }

  /** Drops all offers and fetches of a title, whose footage has gone or changed. */
  public void forget(CachedTitle title) {
    fetches.releaseAll(fetch -> fetch.title().equals(title));
    queries.forget(title);
  }
}
