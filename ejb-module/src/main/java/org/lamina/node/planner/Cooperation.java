package org.lamina.node.planner;

import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.logging.Logger;
import org.lamina.adapter.api.Peer;
import org.lamina.adapter.api.PeerFetch;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.adapter.api.PeerTraffic;
import org.lamina.media.block.Block;
import org.lamina.media.title.TitleName;
import org.lamina.node.count.Count;
import org.lamina.node.count.Counters;
import org.lamina.node.count.Subject;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.link.FillRoutes;
import org.lamina.node.planner.link.PeerState;
import org.lamina.node.planner.link.PeerStates;
import org.lamina.node.planner.peer.PeerOffers;
import org.lamina.node.planner.peer.PeerQueries;
import org.lamina.node.planner.peer.RunningFetch;
import org.lamina.node.planner.peer.RunningFetches;
import org.lamina.node.planner.prefetch.Prefetcher;
import org.lamina.node.planner.prefetch.Preloads;
import org.lamina.node.planner.snapshot.PeerSummary;
import org.lamina.node.planner.viewing.WaitingViewings;
import org.lamina.node.planner.viewing.WaitingViewings.Event;

/**
 * Takes what peers and the other members of a group tell this node, and the blocks that they send.
 */
public record Cooperation(
    PeerStates peers,
    FillRoutes routes,
    WaitingViewings waiting,
    PeerQueries queries,
    RunningFetches fetches,
    Prefetcher prefetcher,
    Preloads preloads,
    Storage storage,
    Traffic traffic,
    Counters counters,
    InstantSource clock) {
  private static final Logger LOG = Logger.getLogger(Cooperation.class.getName());

  /**
   * Sets the peers, before the adapter is told of them.
   *
   * @param self this node's name as a member
   */
  public void use(List<Peer> registered, String self) {
    peers.use(registered, self).forEach(this::doWithout);
  }

  public void connected(String peer) {
    peers.named(peer).ifPresent(PeerState::connected);
  }

  public void lost(String peer, String cause) {
    PeerState known = peers.named(peer).orElse(null);
    if (known != null) {
      known.lost(cause);
      doWithout(known);
    }
  }

  public void measured(String peer, PeerTraffic received) {
    counters.add(new Subject.Peer(peer), Count.RECEIVED, received.bytes());
    peers.named(peer).ifPresent(known -> known.measured(received, clock.instant()));
    waiting.wake(Event.PEER_PACE);
  }

  public void replied(String peer, long query, PeerHoldings holdings) {
    queries.replied(peer, query, holdings).ifPresent(this::replan);
  }

  /** The layers of a fetched block to write. If there are any, {@link #written} must follow. */
  public List<Integer> fetched(String peer, long id, Block block, int layers) {
    RunningFetch fetch = fetches.get(id).orElse(null);
    if (fetch == null) {
      fetches.releaseUnknown(peer, id);
      return List.of();
    }
    if (fetch.hasArrived() || layers < fetch.layers()) {
      return List.of();
    }
    CachedTitle title = fetch.title();
    fetch.arrived();
    waiting.wake(title);
    if (!title.timeline().fits(block)) {
      queries.offers(title, fetch.peer()).ifPresent(PeerOffers::distrust);
      fetches.releaseAll(other -> other.title().equals(title) && other.peer().equals(fetch.peer()));
      replan(title);
      return List.of();
    }
    title.averages().observe(block);
    traffic.arrived(fetch);
    Storage.Reservation reserved =
        storage.reserve(title, block, layers, routes.owner(title).isPresent());
    if (reserved.refused()) {
      preloads.noRoom(title);
    }
    return reserved.layers();
  }

  public void written(long id, Block block, List<Integer> layers, boolean succeeded) {
    CachedTitle title = fetches.get(id).map(RunningFetch::title).orElse(null);
    boolean held = storage.written(title, block, layers, succeeded && title != null).isPresent();
    if (title != null) {
      if (!held) {
        preloads.noRoom(title);
      }
      fetches.sweep(title);
      preloads.pursue(title);
      waiting.wake(title);
    }
  }

  public void fetchFailed(long id, PeerFetch.Failure failure, String cause) {
    RunningFetch fetch = fetches.get(id).orElse(null);
    if (fetch == null) {
      return;
    }
    PeerState peer = fetch.peer();
    int number = fetch.block().number();
    if (failure != PeerFetch.Failure.BROKEN) {
      queries.offers(fetch.title(), peer).ifPresent(offers -> offers.exclude(number));
    }
    if (failure == PeerFetch.Failure.DAMAGED) {
      String block = "block " + number + " of title " + fetch.title().id();
      LOG.warning(() -> block + " from the peer " + peer.name() + ": " + cause);
      peer.sentDamagedBlock("it has sent damaged blocks: " + cause, clock.instant());
    }
    peer.blockEnded();
    fetches.releaseAll(
        other ->
            other.equals(fetch)
                || (!other.hasArrived() && !other.peer().isUsable(clock.instant())));
    replan(fetch.title());
    wakeAllWaitingForPeers();
  }

  /** The other member that is to hold a title; empty if it is this node. */
  public Optional<String> owner(TitleName name) {
    return routes.owner(name).map(owner -> owner.name().substring(PeerSummary.MEMBER.length()));
  }

  void tick() {
    queries.titles().forEach(this::replan);
    queries.tick(fetches.titles());
  }

  private void doWithout(PeerState peer) {
    fetches.releaseAll(fetch -> fetch.peer().equals(peer) && !fetch.hasArrived());
    queries.lost(peer);
    queries.titles().forEach(this::replan);
    wakeAllWaitingForPeers();
  }

  private void wakeAllWaitingForPeers() {
    waiting.wake(Event.PEER);
    waiting.wake(Event.PEER_PACE);
  }

  private void replan(CachedTitle title) {
    prefetcher.reconsider(title);
    preloads.pursue(title);
    fetches.sweep(title);
  }
}
