package org.lamina.node.planner;

import java.util.List;
import java.util.Optional;
import java.util.logging.Logger;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.Peer;
import org.lamina.adapter.api.PeerFetch;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.adapter.api.PeerQuery;
import org.lamina.adapter.api.PeerTraffic;
import org.lamina.adapter.api.Trouble;
import org.lamina.media.block.Block;
import org.lamina.media.block.SegmentId;
import org.lamina.media.title.Description;
import org.lamina.media.title.TitleName;
import org.lamina.node.count.Count;
import org.lamina.node.count.Subject;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.peer.Offers;
import org.lamina.node.planner.peer.PeerState;
import org.lamina.node.planner.snapshot.PeerSummary;
import org.lamina.node.planner.snapshot.RemoteTable;

/** The way in for all that concerns peers and the other members of a group. */
public final class Cooperation {
  private static final Logger LOG = Logger.getLogger(Cooperation.class.getName());

  private final Cast cast;

  Cooperation(Cast cast) {
    this.cast = cast;
  }

  /**
   * Sets the peers, before the adapter is told of them.
   *
   * @param self this node's name as a member
   */
  public void use(List<Peer> peers, String self) {
    cast.neighbours.use(peers, self).forEach(this::doWithout);
  }

  public void connected(String peer) {
    cast.neighbours.named(peer).ifPresent(PeerState::connected);
  }

  public void lost(String peer, String cause) {
    cast.neighbours
        .named(peer)
        .ifPresent(
            known -> {
              known.lost(cause);
              doWithout(known);
            });
  }

  public void measured(String peer, PeerTraffic transit) {
    cast.counters.add(new Subject.Peer(peer), Count.RECEIVED, transit.bytes());
    cast.neighbours.named(peer).ifPresent(known -> known.measured(transit, cast.clock.instant()));
  }

  public void replied(String peer, long inquiry, PeerHoldings holdings) {
    cast.inquiries.replied(peer, inquiry, holdings).ifPresent(this::reconsider);
  }

  /** The layers of a fetched block to write. If there are any, {@link #written} must follow. */
  public List<Integer> fetched(String peer, long id, Block block, int layers) {
    Transfer transfer = cast.transfers.get(id).orElse(null);
    if (transfer == null) {
      cast.effects.orders().add(new PeerOrder.Release(peer, id));
      return List.of();
    }
    if (transfer.arrived || layers < transfer.layers()) {
      return List.of();
    }
    CachedTitle title = transfer.title;
    transfer.arrived = true;
    transfer.peer.blockEnded();
    if (!title.fits(block)) {
      offers(transfer).ifPresent(Offers::distrust);
      cast.transfers.releaseAll(
          other -> other.title.equals(title) && other.peer.equals(transfer.peer));
      reconsider(title);
      return List.of();
    }
    title.shape().observe(block);
    cast.traffic.arrived(transfer);
    if (!cast.freshness.mayStore(title)) {
      cast.effects.troubled(title, Trouble.Kind.NO_STORE, Editions.NO_STORE);
      cast.preloads.titleGone(title, Editions.NO_STORE);
      refused(title);
      return List.of();
    }
    int missing =
        cast.shelf.isBeingWritten(block) ? 0 : Evictor.missing(title, block, layers).size();
    List<Integer> toWrite =
        missing == 0 || cast.relations.owner(title).isPresent()
            ? List.of()
            : cast.shelf.reserve(title, block, layers);
    if (toWrite.size() < missing) {
      if (cast.relations.owner(title).isEmpty()) {
        cast.effects.troubled(title, Trouble.Kind.NO_ROOM, Planner.NO_ROOM);
      }
      refused(title);
    }
    return toWrite;
  }

  public void written(long id, Block block, List<Integer> layers, boolean succeeded) {
    Transfer transfer = cast.transfers.get(id).orElse(null);
    boolean held = cast.shelf.written(block, layers, succeeded && transfer != null).isPresent();
    if (transfer != null) {
      if (!held) {
        refused(transfer.title);
      }
      cast.transfers.sweep(transfer.title);
      cast.preloads.pursue(transfer.title);
    }
  }

  public void fetchFailed(long id, PeerFetch.Failure failure, String cause) {
    cast.transfers
        .get(id)
        .ifPresent(
            transfer -> {
              int number = transfer.block().id().number();
              if (failure != PeerFetch.Failure.BROKEN) {
                offers(transfer).ifPresent(offers -> offers.strike(number));
              }
              if (failure == PeerFetch.Failure.DAMAGED) {
                LOG.warning(
                    () ->
                        "block "
                            + number
                            + " of title "
                            + transfer.title.id()
                            + " from the peer "
                            + transfer.peer.name()
                            + ": "
                            + cause);
                transfer.peer.strike("it has sent damaged blocks: " + cause, cast.clock.instant());
              }
              transfer.peer.blockEnded();
              cast.transfers.releaseAll(
                  other ->
                      other.equals(transfer)
                          || (!other.arrived && !other.peer.isUsable(cast.clock.instant())));
              reconsider(transfer.title);
            });
  }

  /**
   * Whether a want that a fill has failed is worth asking again, since a peer may meet it or a
   * member has gone.
   */
  public boolean hasAnotherWay(BlockRequest want) {
    ViewingState watcher = cast.audience.find(want.viewing());
    return watcher != null && new PeerMisses(cast).hasAnotherWay(watcher, want);
  }

  public PeerHoldings inquired(String peer, PeerQuery inquiry) {
    return cast.giving.reply(peer, inquiry);
  }

  /** None at an origin with tokens: the peer may take that origin's refusal for an outage. */
  public Optional<Description> descriptionOf(TitleName name) {
    if (cast.links.find(name.origin()).stream()
        .anyMatch(source -> !source.upstream().dialect().tokenParameters().isEmpty())) {
      return Optional.empty();
    }
    return Optional.ofNullable(cast.index.named(name))
        .filter(title -> title.bytes() > 0 && cast.freshness.holdsUnchecked(title))
        .map(title -> cast.freshness.current(title).description());
  }

  public void served(String peer, SegmentId segment, long bytes) {
    cast.counters.add(new Subject.Peer(peer), Count.SENT, bytes);
    cast.neighbours.named(peer).ifPresent(known -> known.sent(bytes));
    cast.giving.served(peer, segment);
  }

  /** The other member that is to hold a title; empty if it is this node. */
  public Optional<String> owner(TitleName name) {
    return cast.neighbours
        .owner(CachedTitle.idOf(name))
        .filter(owner -> !cast.relations.isOwnFile(name))
        .map(owner -> owner.name().substring(PeerSummary.MEMBER.length()));
  }

  public List<PeerSummary> peers() {
    return cast.neighbours.all().stream().map(peer -> peer.summary(cast.clock.instant())).toList();
  }

  public RemoteTable table() {
    return new RemoteTable(peers(), cast.inquiries.offers(), cast.marks.list());
  }

  void tick() {
    cast.giving.tick();
    cast.inquiries.titles().forEach(this::reconsider);
    cast.inquiries.tick();
  }

  /** Peers are asked while the viewer is still setting up. */
  void joined(CachedTitle title) {
    if (title.firstIncomplete(0) == 0) {
      cast.inquiries.need(title, List.of(0));
    }
  }

  /** A title has been emptied, perhaps because its footage is out of date. */
  void emptied(CachedTitle title) {
    cast.transfers.releaseAll(transfer -> transfer.title.equals(title));
    cast.inquiries.forget(title);
    cast.marks.forget(title);
  }

  private void doWithout(PeerState peer) {
    cast.transfers.releaseAll(transfer -> transfer.peer.equals(peer) && !transfer.arrived);
    cast.inquiries.lost(peer);
    cast.inquiries.titles().forEach(this::reconsider);
  }

  private void reconsider(CachedTitle title) {
    cast.audience.of(title).stream()
        .filter(
            watcher ->
                watcher.position != null
                    && watcher.awaited == null
                    && cast.claims.isPlaying(watcher))
        .toList()
        .forEach(watcher -> cast.prefetcher.fetchAhead(watcher, false));
    cast.preloads.pursue(title);
    cast.transfers.sweep(title);
  }

  private void refused(CachedTitle title) {
    cast.audience.of(title).forEach(watcher -> watcher.shortOfRoom = true);
    cast.repairs.forget(title);
    cast.preloads.refused(title);
  }

  private Optional<Offers> offers(Transfer transfer) {
    return cast.inquiries
        .of(transfer.title)
        .map(survey -> survey.talks.get(transfer.peer))
        .map(talk -> talk.offers);
  }
}
