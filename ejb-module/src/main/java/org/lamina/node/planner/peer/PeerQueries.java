package org.lamina.node.planner.peer;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.adapter.api.PeerQuery;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.SlotGrid;
import org.lamina.media.time.SlotSet;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.catalog.CacheIndex;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.catalog.Timeline;
import org.lamina.node.planner.catalog.Window;
import org.lamina.node.planner.link.FillRoutes;
import org.lamina.node.planner.link.PeerState;
import org.lamina.node.planner.link.PeerStates;
import org.lamina.node.planner.snapshot.BlockRun;
import org.lamina.node.planner.snapshot.Effects;
import org.lamina.node.planner.snapshot.OfferedBlocks;
import org.lamina.node.planner.snapshot.PeerOrder;
import org.lamina.node.planner.viewing.ActiveViewings;
import org.lamina.node.planner.viewing.WaitingViewings;
import org.lamina.node.policy.Policy;

/**
 * Keeps the remote table: when peers are asked, about which blocks, and what they offer (Taniguchi
 * 2.3.2).
 */
public final class PeerQueries {
  /** A title that no viewing has is still asked about for so long after a need. */
  private static final Duration INTEREST = Duration.ofSeconds(5);

  /** What peers offered of a title is shown for so long after its last need. */
  private static final Duration SHOWN = Duration.ofMinutes(10);

  /** How many of this node's blocks are named for comparison, until a peer's footage is proved. */
  private static final int WITNESSES = 8;

  /** The exchanges about one title, from the first need of it until there is none. */
  private static final class Topic {
    final CachedTitle title;
    final Map<PeerState, PeerExchange> exchanges = new LinkedHashMap<>();
    Instant needed = Instant.MIN;

    /** Whether the title, being empty, has taken some peer's footage for its own. */
    boolean adopted;

    Topic(CachedTitle title) {
      this.title = title;
    }
  }

  private record Sent(CachedTitle title, PeerExchange exchange, SlotSet slots, Instant at) {}

  private final CacheIndex index;
  private final PeerStates peers;
  private final FillRoutes routes;
  private final PeerTrust trust;
  private final ActiveViewings viewings;
  private final WaitingViewings waiting;
  private final Effects effects;
  private final InstantSource clock;
  private final Supplier<Policy> policy;
  private final Map<CachedTitle, Topic> open = new LinkedHashMap<>();
  private final Map<CachedTitle, Topic> closed = new LinkedHashMap<>();
  private final Map<Long, Sent> unanswered = new HashMap<>();
  private long lastId;

  public PeerQueries(
      CacheIndex index,
      PeerStates peers,
      FillRoutes routes,
      PeerTrust trust,
      ActiveViewings viewings,
      WaitingViewings waiting,
      Effects effects,
      InstantSource clock,
      Supplier<Policy> policy) {
    this.index = index;
    this.peers = peers;
    this.routes = routes;
    this.trust = trust;
    this.viewings = viewings;
    this.waiting = waiting;
    this.effects = effects;
    this.clock = clock;
    this.policy = policy;
  }

  /**
   * How many slots a query covers (Taniguchi's I). It must exceed the prefetch window for the
   * refresh timer to have any length.
   */
  public static int slotsPerQuery(Policy policy) {
    return Math.max(policy.inquiryBlocks(), policy.prefetchBlocks() + 2);
  }

  /** The titles that peers are being asked about. */
  public List<CachedTitle> titles() {
    return List.copyOf(open.keySet());
  }

  public boolean hasPeersFor(CachedTitle title) {
    return !toAsk(title).isEmpty();
  }

  /** Asks the peers that have not been asked about some of these slots, or that lacked one. */
  public void need(CachedTitle title, List<Integer> slots) {
    List<PeerState> toAsk = toAsk(title);
    if (toAsk.isEmpty() || slots.isEmpty()) {
      return;
    }
    Topic topic = open.computeIfAbsent(title, Topic::new);
    closed.remove(title);
    topic.needed = clock.instant();
    for (PeerState peer : toAsk) {
      PeerExchange exchange =
          topic.exchanges.computeIfAbsent(peer, absent -> new PeerExchange(peer, title));
      if (exchange.isWorthAsking(slots, topic.needed)) {
        ask(title, exchange, slots(title, slots));
      }
    }
  }

  /**
   * When to look again for the replies about a slot that are on their way; empty if none is worth
   * waiting for.
   *
   * @param pressed whether waiting delays a viewer whom the origin could serve
   */
  public Optional<Instant> awaitReplies(CachedTitle title, int slot, boolean pressed) {
    return exchanges(open.get(title))
        .flatMap(exchange -> exchange.awaitReply(slot, pressed, clock.instant()).stream())
        .min(Comparator.naturalOrder());
  }

  /** Whether a peer's last word on a title is that it is checking its copy. */
  public boolean awaitsCheck(CachedTitle title) {
    return exchanges(open.get(title)).anyMatch(exchange -> exchange.awaitsCheck(clock.instant()));
  }

  /**
   * Takes in a reply. Returns the title that it is about, if it tells something that is still
   * needed.
   */
  public Optional<CachedTitle> replied(String peer, long id, PeerHoldings reply) {
    Sent query = unanswered.remove(id);
    if (query == null || !query.exchange().peer().name().equals(peer)) {
      return Optional.empty();
    }
    Instant now = clock.instant();
    CachedTitle title = query.title();
    query.exchange().peer().replied(Duration.between(query.at(), now));
    waiting.wake(title);
    // A peer's check matters only to a node that has none of the title, and has reached its origin.
    if (reply.checking()
        && title.timeline().isEmpty()
        && !trust.isFreshEnough(title, reply.validity().age())
        && query.exchange().deferToCheck(id, now)) {
      return Optional.empty();
    }
    query.exchange().replied(id, query.slots(), reply, now);
    return Optional.of(title).filter(open::containsKey);
  }

  /** The offers that are known to be of this node's footage, by peer. */
  public Map<PeerState, PeerOffers> trusted(CachedTitle title) {
    Topic topic = open.get(title);
    if (topic == null) {
      return Map.of();
    }
    Map<PeerState, PeerOffers> trusted = new LinkedHashMap<>();
    for (PeerState peer : toAsk(title)) {
      PeerOffers offers = offers(title, peer).orElse(null);
      if (offers != null) {
        topic.adopted |= trust.adopt(title, peer, offers, topic.adopted);
        if (offers.match() == PeerOffers.Match.SAME) {
          trusted.put(peer, offers);
        }
      }
    }
    return trusted;
  }

  public Optional<PeerOffers> offers(CachedTitle title, PeerState peer) {
    return Optional.ofNullable(open.get(title))
        .map(topic -> topic.exchanges.get(peer))
        .map(PeerExchange::offers);
  }

  /** Compares the peers' offers with the start of a block of this node's footage. */
  public void witness(CachedTitle title, Landmark start) {
    exchanges(open.get(title)).forEach(exchange -> exchange.offers().witness(start));
  }

  public void lost(PeerState peer) {
    unanswered.values().removeIf(query -> query.exchange().peer().equals(peer));
    topics().forEach(topic -> topic.exchanges.remove(peer));
  }

  /**
   * Repeats the queries for titles in play, and closes those for titles that are neither needed nor
   * being fetched.
   */
  public void tick(Set<CachedTitle> beingFetched) {
    Instant now = clock.instant();
    unanswered.values().removeIf(query -> now.isAfter(query.at().plus(SHOWN)));
    closed.values().removeIf(topic -> now.isAfter(topic.needed.plus(SHOWN)));
    for (Topic topic : List.copyOf(open.values())) {
      CachedTitle title = topic.title;
      if (viewings.playheads(title).anyMatch(playhead -> playhead.isPlaying(now))
          && title.timeline().firstIncomplete(0) < title.timeline().slots()) {
        exchanges(topic)
            .filter(exchange -> !now.isBefore(exchange.lastAsked().plusSeconds(refreshSeconds())))
            .forEach(exchange -> ask(title, exchange, slots(title, List.of())));
      } else if (now.isAfter(topic.needed.plus(INTEREST)) && !beingFetched.contains(title)) {
        close(topic);
      }
    }
  }

  /** Whether some peer has lately offered this node's footage of a title. */
  public boolean isShared(CachedTitle title) {
    return exchanges(latest(title))
        .anyMatch(exchange -> exchange.offers().match() == PeerOffers.Match.SAME);
  }

  public List<BlockRun> offered(CachedTitle title) {
    return exchanges(latest(title)).flatMap(exchange -> exchange.offers().runs().stream()).toList();
  }

  public List<OfferedBlocks> allOffered() {
    List<OfferedBlocks> all = new ArrayList<>();
    for (Topic topic : topics().toList()) {
      for (PeerExchange exchange : topic.exchanges.values()) {
        for (BlockRun run : exchange.offers().runs()) {
          all.add(
              new OfferedBlocks(exchange.peer().name(), topic.title.id(), topic.title.name(), run));
        }
      }
    }
    return all;
  }

  /** What was learnt of a title no longer holds. */
  void forget(CachedTitle title) {
    Optional.ofNullable(open.get(title)).ifPresent(this::close);
    closed.remove(title);
    waiting.wake(title);
  }

  /** Other sites are asked by a title's owner, so that the group keeps what they send. */
  private List<PeerState> toAsk(CachedTitle title) {
    if (peers.all().isEmpty()
        || title.isLive()
        || !index.contains(title)
        || routes.isLocal(title.name())) {
      return List.of();
    }
    Instant now = clock.instant();
    boolean relayed = routes.owner(title).isPresent();
    return peers.all().stream()
        .filter(peer -> peer.isUsable(now) && (peer.isMember() || !relayed))
        .toList();
  }

  /** A query for no slots has the peers lift their marks. */
  private void close(Topic topic) {
    open.remove(topic.title);
    closed.put(topic.title, topic);
    exchanges(topic).forEach(exchange -> ask(topic.title, exchange, List.of()));
  }

  private void ask(CachedTitle title, PeerExchange exchange, List<Integer> slots) {
    Sent query = new Sent(title, exchange, new SlotSet(), clock.instant());
    slots.forEach(query.slots()::add);
    unanswered.put(++lastId, query);
    exchange.asked(lastId, query.slots(), query.at());
    Optional<TitleName> atParent = routes.nameAtParent(exchange.peer(), title);
    List<Integer> witnesses =
        slots.isEmpty() || exchange.offers().match() != PeerOffers.Match.UNPROVED
            ? List.of()
            : witnesses(title.timeline());
    TitleName name = atParent.orElse(title.name());
    String version = title.description().digest();
    int seconds = 2 * refreshSeconds() + 10;
    var message = new PeerQuery(name, version, slots, witnesses, seconds, atParent.isPresent());
    effects.orders().add(new PeerOrder.Query(exchange.peer().name(), lastId, message));
  }

  /**
   * The slots that are needed now, and the incomplete ones that follow the first of those, each
   * viewing and the title's start.
   */
  private List<Integer> slots(CachedTitle title, List<Integer> needed) {
    Window window = title.window();
    Set<Integer> starts = new LinkedHashSet<>(needed.stream().limit(1).toList());
    viewings.of(title).forEach(viewing -> starts.add(viewing.nextSlot()));
    starts.add(window.firstSlot());
    Set<Integer> slots = new LinkedHashSet<>(needed);
    for (int start : starts) {
      int last = Math.min(window.endSlot() - 1, start + slotsPerQuery(policy.get()));
      IntStream.rangeClosed(start, last).filter(title.timeline()::isIncomplete).forEach(slots::add);
    }
    return slots.stream().limit(PeerQuery.MAX_SLOTS).toList();
  }

  /** A query is repeated before a viewing's prefetch window leaves the slots that it covered. */
  private int refreshSeconds() {
    return (int)
        SlotGrid.length(slotsPerQuery(policy.get()) - policy.get().prefetchBlocks() - 1).seconds();
  }

  private @Nullable Topic latest(CachedTitle title) {
    return open.getOrDefault(title, closed.get(title));
  }

  private Stream<Topic> topics() {
    return Stream.concat(open.values().stream(), closed.values().stream());
  }

  private static Stream<PeerExchange> exchanges(@Nullable Topic topic) {
    return topic == null ? Stream.empty() : topic.exchanges.values().stream();
  }

  private static List<Integer> witnesses(Timeline timeline) {
    return IntStream.rangeClosed(0, WITNESSES)
        .map(part -> timeline.lastAtOrBefore(timeline.slots() * part / WITNESSES))
        .filter(number -> number >= 0)
        .distinct()
        .boxed()
        .toList();
  }
}
