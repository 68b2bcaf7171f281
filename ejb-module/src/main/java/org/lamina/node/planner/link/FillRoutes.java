package org.lamina.node.planner.link;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.SourceKind.Capability;
import org.lamina.adapter.api.Upstream;
import org.lamina.media.Refusal;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.catalog.CachedTitle;

/**
 * Where each title comes from: its origin, or its owner in the group; and what each peer is to it.
 */
public final class FillRoutes {
  private final Function<String, Optional<OriginProfile>> origins;
  private final PeerStates peers;

  /** The titles that other members take from this one, by viewing. */
  private final Map<UUID, CachedTitle> relayed = new HashMap<>();

  public FillRoutes(Function<String, Optional<OriginProfile>> origins, PeerStates peers) {
    this.origins = origins;
    this.peers = peers;
  }

  public OriginProfile registered(String origin) throws Refusal {
    return require(FillRoute.to(origin));
  }

  public OriginProfile require(FillRoute route) throws Refusal {
    return profile(route)
        .orElseThrow(
            () ->
                new Refusal(
                    Refusal.Kind.NOT_FOUND, "the origin " + route.name() + " is not registered"));
  }

  public Optional<OriginProfile> profile(String origin) {
    return origins.apply(origin);
  }

  /** A member that relays counts as a stock origin with no limits. */
  public Optional<OriginProfile> profile(FillRoute route) {
    String member = route.member();
    return member == null
        ? profile(route.origin())
        : profile(route.origin())
            .flatMap(registered -> peers.named(member))
            .map(peer -> OriginProfile.unlimited(through(peer, route.origin()), false));
  }

  public FillRoute of(CachedTitle title) {
    return new FillRoute(title.origin(), owner(title).map(PeerState::name).orElse(null));
  }

  /** Where to have a title described: in a group at its owner, unless another member asks. */
  public Upstream describer(TitleName name, @Nullable String askingPeer) throws Refusal {
    Upstream own = registered(name.origin()).upstream();
    return owner(name)
        .filter(owner -> !PeerState.isMember(askingPeer))
        .map(owner -> through(owner, name.origin()))
        .orElse(own);
  }

  /** Whether an upstream is still the origin, or a member that relays the origin. */
  public boolean leadsTo(Upstream upstream, String origin) throws Refusal {
    return registered(origin).upstream().url().equals(upstream.url())
        || peers.all().stream()
            .anyMatch(peer -> peer.isMember() && through(peer, origin).equals(upstream));
  }

  /** The other member that is to hold a title; empty if it is this node. */
  public Optional<PeerState> owner(TitleName name) {
    return peers.owner(CachedTitle.idOf(name)).filter(owner -> !isLocal(name));
  }

  /**
   * The member through which a title comes now, and which alone stores it. What another member asks
   * of this one is never passed on, so members that disagree make no loop.
   */
  public Optional<PeerState> owner(CachedTitle title) {
    return peers
        .owner(title.id())
        .filter(owner -> !title.isLive() && !isLocal(title.name()))
        .filter(owner -> !title.isPreloading() && !relayed.containsValue(title));
  }

  /** The title's name at a peer that is its origin; empty for any other peer. */
  public Optional<TitleName> nameAtParent(PeerState peer, CachedTitle title) {
    return profile(title.origin())
        .map(origin -> origin.upstream().url())
        .filter(peer.peer()::isAt)
        .map(
            url ->
                (url.getRawPath().replaceFirst("/$", "") + "/" + title.name().path()).split("/", 3))
        .filter(parts -> parts.length == 3)
        .map(parts -> new TitleName(parts[1], parts[2]));
  }

  /** Whether a title is a file of this node's library. */
  public boolean isLocal(TitleName name) {
    return profile(name.origin())
        .filter(origin -> origin.upstream().is(Capability.LOCAL))
        .isPresent();
  }

  /** Another member has started a viewing, to relay a title to a viewer of its own. */
  public void relayStarted(UUID viewing, CachedTitle title) {
    relayed.put(viewing, title);
  }

  public void viewingEnded(UUID viewing) {
    relayed.remove(viewing);
  }

  private static Upstream through(PeerState member, String origin) {
    return new Upstream(
        member.peer().url().resolve("/" + origin), null, Upstream.Transport.TCP, Dialect.PLAIN);
  }
}
