package org.lamina.node.planner;

import static org.lamina.node.planner.catalog.CachedTitle.MAX_LAYERS;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.adapter.api.PeerQuery;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.media.block.SegmentId;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.media.title.Description;
import org.lamina.media.title.TitleName;
import org.lamina.media.title.Validity;
import org.lamina.node.count.Count;
import org.lamina.node.count.Counters;
import org.lamina.node.count.Subject;
import org.lamina.node.planner.admission.FillScheduler;
import org.lamina.node.planner.catalog.CacheIndex;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.catalog.Freshness;
import org.lamina.node.planner.catalog.Timeline;
import org.lamina.node.planner.eviction.PeerMarks;
import org.lamina.node.planner.eviction.VictimChooser;
import org.lamina.node.planner.fill.FillRequest;
import org.lamina.node.planner.fill.FillRequest.Purpose;
import org.lamina.node.planner.fill.RunningFill;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.link.FillRoutes;
import org.lamina.node.planner.link.PeerStates;
import org.lamina.node.planner.peer.PeerQueries;
import org.lamina.node.planner.popularity.Popularity;
import org.lamina.node.policy.Policy;

/**
 * What this node does for its peers: it answers their queries, marks the blocks that it offers, and
 * counts what they take as viewings.
 */
public final class PeerService {
  private static final int MAX_PROMISE_SECONDS = 300;

  /** A peer that takes more of a title after so long counts as another viewing. */
  private static final Duration IDLE = Duration.ofSeconds(60);

  private record PeerViewing(String peer, CachedTitle title) {}

  /** A block counts once its last layer is known, which is when another block follows. */
  private record LastSent(Popularity.Tally tally, PlayedPart part, Instant at) {}

  private final CacheIndex index;
  private final Freshness freshness;
  private final Popularity popularity;
  private final PeerStates peers;
  private final FillRoutes routes;
  private final RunningFills fills;
  private final PeerMarks marks;
  private final VictimChooser victims;
  private final FillScheduler scheduler;
  private final Counters counters;
  private final InstantSource clock;
  private final Supplier<Policy> policy;
  private final Map<PeerViewing, LastSent> lastSent = new HashMap<>();

  PeerService(
      CacheIndex index,
      Freshness freshness,
      Popularity popularity,
      PeerStates peers,
      FillRoutes routes,
      RunningFills fills,
      PeerMarks marks,
      VictimChooser victims,
      FillScheduler scheduler,
      Counters counters,
      InstantSource clock,
      Supplier<Policy> policy) {
    this.index = index;
    this.freshness = freshness;
    this.popularity = popularity;
    this.peers = peers;
    this.routes = routes;
    this.fills = fills;
    this.marks = marks;
    this.victims = victims;
    this.scheduler = scheduler;
    this.counters = counters;
    this.clock = clock;
    this.policy = policy;
  }

  /**
   * The reply tells only of this node's disk, and no other node is asked, so queries cannot loop.
   */
  public PeerHoldings reply(String peer, PeerQuery query) {
    CachedTitle title = index.named(query.title());
    if (title == null || !title.description().digest().equals(query.version())) {
      return PeerHoldings.NONE;
    }
    Set<CachedBlock> blocks = playableBlocks(title.timeline(), query.window());
    int seconds = Math.max(0, Math.min(MAX_PROMISE_SECONDS, query.promiseSeconds()));
    if (marks.replace(peer, title, blocks, clock.instant().plusSeconds(seconds), markLimit())) {
      victims.changed(title);
    }
    if (query.ofParent() && routes.isLocal(title.name())) {
      readAhead(title, query.window());
    }
    blocks.addAll(playableBlocks(title.timeline(), query.witnesses()));
    return new PeerHoldings(
        blocks.stream()
            .map(block -> new PeerHoldings.Offered(block.block(), block.playableLayers()))
            .toList(),
        fills
            .running(title)
            .filter(fill -> !fill.wasRefused())
            .map(RunningFill::frontSlot)
            .distinct()
            .limit(PeerQuery.MAX_SLOTS)
            .toList(),
        blocks.isEmpty() ? Validity.NONE : freshness.current(title).description().validity(),
        false);
  }

  /** Empty at an origin with tokens: the peer may take that origin's refusal for an outage. */
  public Optional<Description> descriptionOf(TitleName name) {
    if (routes.profile(name.origin()).stream()
        .anyMatch(origin -> !origin.upstream().dialect().tokenParameters().isEmpty())) {
      return Optional.empty();
    }
    return Optional.ofNullable(index.named(name))
        .filter(title -> title.bytes() > 0 && freshness.holdsUnchecked(title))
        .map(title -> freshness.current(title).description());
  }

  public void served(String peer, SegmentId segment, long bytes) {
    counters.add(new Subject.Peer(peer), Count.SENT, bytes);
    peers.named(peer).ifPresent(known -> known.sent(bytes));
    CachedTitle title = index.ofEdition(segment.block().edition());
    CachedBlock block = title == null ? null : title.timeline().block(segment.block().number());
    if (title == null || block == null) {
      return;
    }
    PeerViewing viewing = new PeerViewing(peer, title);
    PlayedPart part =
        new PlayedPart(
            block.block().start().time(), block.block().end().time(), segment.layer() + 1);
    LastSent before = lastSent.get(viewing);
    if (before != null && !before.part().from().equals(part.from())) {
      count(title, before);
    }
    lastSent.put(
        viewing,
        new LastSent(
            before == null ? popularity.begin(title) : before.tally(), part, clock.instant()));
    victims.played(title, block, part.layers());
  }

  void tick() {
    Instant now = clock.instant();
    marks.expire(now, markLimit(), peer -> peers.named(peer).isPresent()).forEach(victims::changed);
    lastSent
        .entrySet()
        .removeIf(
            entry -> {
              boolean over = now.isAfter(entry.getValue().at().plus(IDLE));
              if (over) {
                count(entry.getKey().title(), entry.getValue());
              }
              return over;
            });
  }

  private void count(CachedTitle title, LastSent sent) {
    if (index.contains(title)) {
      sent.tally().played(sent.part());
      victims.useChanged(title);
    }
  }

  /**
   * A library's files are made into segments before a child needs them, so that it can take single
   * layers.
   */
  private void readAhead(CachedTitle title, List<Integer> slots) {
    if (!slots.isEmpty()
        && fills.of(title).stream().noneMatch(fill -> fill.isRunning() || fill.wasRefused())) {
      int first = slots.get(0);
      int end = first + Math.min(slots.size(), PeerQueries.slotsPerQuery(policy.get()) + 1);
      MediaTime until = new MediaTime(SlotGrid.line(end));
      title
          .timeline()
          .firstMissing(first, end, MAX_LAYERS)
          .map(from -> new FillRequest(Purpose.PREFETCH, title, from, MAX_LAYERS, until))
          .ifPresent(scheduler::startIfFree);
    }
  }

  private static Set<CachedBlock> playableBlocks(Timeline timeline, List<Integer> slots) {
    Set<CachedBlock> blocks = new LinkedHashSet<>();
    for (int slot : slots) {
      CachedBlock block = timeline.blockIn(slot);
      if (block != null && block.playableLayers() > 0 && !block.isOutgrown()) {
        blocks.add(block);
      }
    }
    return blocks;
  }

  private long markLimit() {
    return policy.get().cacheBytes() / 100 * policy.get().markPercent();
  }
}
