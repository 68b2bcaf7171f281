package org.lamina.node.peer;

import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.Peer;
import org.lamina.adapter.api.PeerFetch;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.adapter.api.PeerQuery;
import org.lamina.adapter.api.PeerTraffic;
import org.lamina.media.block.Block;
import org.lamina.media.block.SegmentId;
import org.lamina.media.title.Description;
import org.lamina.media.title.TitleName;
import org.lamina.node.cache.CacheBean;
import org.lamina.node.cache.LockedPlanner;
import org.lamina.node.cache.PendingChoices;
import org.lamina.node.planner.Cooperation;
import org.lamina.node.planner.link.LinkShare;
import org.lamina.node.planner.snapshot.PeerSummary;
import org.lamina.node.planner.snapshot.RemoteTable;

/** The cache among its peers: what the adapter asks and tells of them, and what the API reads. */
@Singleton
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class CooperationBean {
  @EJB private CacheBean cache;

  /**
   * Gives the planner and the adapter the list of peers. {@code self} is this node's name in its
   * group.
   */
  public void use(List<Peer> peers, String self) {
    tell(planner -> planner.use(peers, self));
    cache.planner().peers().use(peers);
  }

  public void connected(String peer) {
    tell(planner -> planner.connected(peer));
  }

  public void lost(String peer, String cause) {
    tell(planner -> planner.lost(peer, cause));
  }

  public void measured(String peer, PeerTraffic traffic) {
    tell(planner -> planner.measured(peer, traffic));
  }

  public void replied(String peer, long query, PeerHoldings holdings) {
    tell(planner -> planner.replied(peer, query, holdings));
  }

  public void fetched(String peer, long fetch, Block block, int layers) {
    List<Integer> toWrite = ask(planner -> planner.fetched(peer, fetch, block, layers));
    if (!toWrite.isEmpty()) {
      LockedPlanner locked = cache.planner();
      boolean written = locked.write(block.id(), () -> locked.peers().store(fetch, toWrite));
      tell(planner -> planner.written(fetch, block, toWrite, written));
    }
  }

  public void fetchFailed(long fetch, PeerFetch.Failure failure, String cause) {
    tell(planner -> planner.fetchFailed(fetch, failure, cause));
  }

  public boolean hasAnotherWay(BlockRequest request) {
    return cache.planner().ask(planner -> planner.viewings().hasAnotherWay(request));
  }

  /** A stale title is checked meanwhile, so that the peer can take it without asking the origin. */
  public PeerHoldings inquired(String peer, PeerQuery query) {
    boolean checking =
        !query.ofParent() && !query.window().isEmpty() && cache.planner().startCheck(query.title());
    PeerHoldings holdings =
        cache.planner().ask(planner -> planner.peerService().reply(peer, query));
    return checking ? holdings.whileChecking() : holdings;
  }

  public Optional<Description> descriptionOf(TitleName name) {
    return cache.planner().ask(planner -> planner.peerService().descriptionOf(name));
  }

  /** The origin of the title that a segment belongs to; empty if that edition is gone. */
  public Optional<String> originOf(SegmentId segment) {
    return cache
        .planner()
        .ask(
            planner ->
                Optional.ofNullable(planner.index().ofEdition(segment.block().edition()))
                    .map(title -> title.name().origin()));
  }

  public void served(String peer, SegmentId segment, long bytes) {
    cache.planner().tell(planner -> planner.peerService().served(peer, segment, bytes));
  }

  /** The other member that is to hold a title; empty if it is this node. */
  public Optional<String> owner(TitleName name) {
    return ask(planner -> planner.owner(name));
  }

  /** All peers in order of name, the members of the group included. */
  public List<PeerSummary> peers() {
    return cache.planner().ask(planner -> planner.status().peers());
  }

  public RemoteTable table() {
    return cache.planner().ask(planner -> planner.status().remoteTable());
  }

  /** Tells what the other members take of the origins, and returns what this one does. */
  public Map<String, LinkShare> share(Map<String, LinkShare> others) {
    return cache
        .planner()
        .ask(
            planner -> {
              planner.traffic().takenByOthers(others);
              return planner.traffic().taken();
            });
  }

  public PendingChoices choices() {
    return cache.planner().choices();
  }

  private <T> T ask(Function<Cooperation, T> question) {
    return cache.planner().ask(planner -> question.apply(planner.cooperation()));
  }

  private void tell(Consumer<Cooperation> news) {
    cache.planner().tell(planner -> news.accept(planner.cooperation()));
  }
}
