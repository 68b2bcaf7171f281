package org.lamina.node.planner;

import java.time.Clock;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.lamina.media.time.MediaTime;
import org.lamina.node.count.Counters;
import org.lamina.node.planner.index.CacheIndex;
import org.lamina.node.planner.index.CachedBlock;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.peer.Marks;
import org.lamina.node.planner.peer.PeerStates;
import org.lamina.node.planner.popularity.LayerWeights;
import org.lamina.node.planner.popularity.Popularity;
import org.lamina.node.planner.strategy.replacement.ReplacementContext;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicies;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicy;
import org.lamina.node.planner.strategy.replacement.Victim;
import org.lamina.node.policy.Policy;

/** The parts of the planner, wired together. It is also the stage that the policies see. */
final class Cast implements ReplacementContext {
  final CacheIndex index = new CacheIndex();
  final Effects effects = Effects.none();
  final Counters counters = new Counters();
  final Audience audience = new Audience();
  final Set<UUID> pins = new HashSet<>();
  final PeerStates neighbours = new PeerStates();
  final Marks marks = new Marks(this::remarked);
  final Relations relations = new Relations(this);
  final Inquiries inquiries = new Inquiries(this);
  final Transfers transfers = new Transfers(this);
  final Prospects prospects = new Prospects(this);
  final Reasons reasons = new Reasons(this);
  final Giving giving = new Giving(this);
  final Cooperation cooperation = new Cooperation(this);
  final Clock clock;
  final Claims claims;
  final Quality quality;
  final Popularity popularity;
  final Links links;
  final FillBoard fills;
  final Admission admission;
  final Budgets budgets;
  final Scheduler scheduler;
  final Sourcing sourcing;
  final Traffic traffic = new Traffic(this);
  final Prefetcher prefetcher;
  final Provisioner provisioner;
  final Repairs repairs;
  final Preloads preloads;
  final Evictor shelf;
  final Freshness freshness;
  final SetAsides setAsides;

  private final BiFunction<String, ReplacementPolicies.Context, ReplacementPolicy> replacements;
  private Policy policy;

  Cast(
      Policy first,
      Function<String, Optional<Source>> sources,
      Clock clock,
      BiFunction<String, ReplacementPolicies.Context, ReplacementPolicy> replacements) {
    this.clock = clock;
    this.replacements = replacements;
    policy = first;
    popularity = new Popularity(clock);
    popularity.configure(first.popularityWindowSeconds(), first.halfLifeSeconds());
    links = new Links(sources, clock, neighbours, relations::owner);
    freshness = new Freshness(clock, links);
    setAsides = new SetAsides(index, effects, clock, pins::contains);
    fills = new FillBoard(links, effects, clock, this::policy);
    PeerPrefetches peers = new PeerPrefetches(this);
    claims = new Claims(audience, fills, links, prospects, clock);
    quality = new Quality(audience, links, this::policy);
    admission = new Admission(audience, fills, links, claims);
    budgets = new Budgets(audience, fills, links, claims, clock, this::policy);
    scheduler = new Scheduler(audience, fills, links, budgets, clock, this::policy);
    sourcing =
        new Sourcing(
            fills, links, claims, admission, scheduler, quality, new PeerMisses(this), clock);
    prefetcher = new Prefetcher(audience, fills, scheduler, quality, peers, reasons, this::policy);
    provisioner =
        new Provisioner(audience, fills, links, scheduler, sourcing, prefetcher, prospects);
    repairs = new Repairs(index, fills, scheduler, peers);
    preloads =
        new Preloads(
            fills,
            scheduler,
            peers,
            effects,
            clock,
            this::policy,
            this::reconsider,
            this::roomFor,
            index);
    shelf =
        new Evictor(
            index,
            effects,
            counters,
            this::policy,
            this::isExempt,
            this::lastResort,
            replacement());
  }

  Policy policy() {
    return policy;
  }

  void use(Policy next) {
    Policy before = policy;
    policy = next;
    popularity.configure(next.popularityWindowSeconds(), next.halfLifeSeconds());
    if (!next.replacement().equals(before.replacement()) || !terms(next).equals(terms(before))) {
      restartReplacement();
    }
    if (!next.popularity().equals(before.popularity())
        || !next.layerWeights().equals(before.layerWeights())) {
      index.titles(null).stream()
          .filter(popularity::isCurrent)
          .forEach(title -> effects.standings().add(title.id()));
    }
  }

  /**
   * Makes the replacement policy anew, and tells it of the titles in the order of their last use.
   */
  void restartReplacement() {
    shelf.use(
        replacement(),
        index.titles(null).stream()
            .sorted(Comparator.comparingDouble(title -> popularity.of(title).lastUsed()))
            .toList());
  }

  /** A title's popularity, or its viewings, have changed. */
  void changed(CachedTitle title) {
    if (index.contains(title)) {
      shelf.changed(title);
      effects.standings().add(title.id());
    }
  }

  void reconsider(CachedTitle title) {
    shelf.reconsider(title);
  }

  /** The bytes on disk that no policy may evict. */
  long pinnedBytes() {
    return index.setAsideBytes()
        + pins.stream()
            .map(index::withId)
            .mapToLong(title -> title == null ? 0 : title.bytes())
            .sum();
  }

  /** The most that a title could have on disk beside the pinned ones. */
  private long roomFor(CachedTitle title) {
    return Math.max(
        0, policy.cacheBytes() - pinnedBytes() + (pins.contains(title.id()) ? title.bytes() : 0));
  }

  boolean isExempt(CachedTitle title) {
    return pins.contains(title.id()) || preloads.isOpen(title);
  }

  @Override
  public BitSet inPlay(CachedTitle title) {
    BitSet slots = new BitSet();
    for (ViewingState watcher : audience.of(title)) {
      if (watcher.position != null) {
        CachedBlock current = title.blockAt(watcher.position);
        slots.set(
            Math.min(watcher.playing, current == null ? watcher.slot() : current.number()),
            watcher.slot() + 1 + prefetcher.window(title));
      }
    }
    return slots;
  }

  @Override
  public int lockedLayers(CachedTitle title) {
    return audience.of(title).stream().mapToInt(watcher -> watcher.locked).max().orElse(0);
  }

  @Override
  public boolean hasJustPlayed(CachedTitle title, MediaTime time) {
    return audience.of(title).stream().anyMatch(watcher -> watcher.hasJustPlayed(time));
  }

  @Override
  public BitSet marked(CachedTitle title) {
    return marks.of(title);
  }

  /** A peer that has the title can send single layers too. */
  @Override
  public boolean isLayered(CachedTitle title) {
    return links.isLayered(title) || inquiries.isShared(title);
  }

  private void remarked(CachedTitle title) {
    shelf.changed(title);
  }

  /** When the policy protects all that is left, a peer's prefetches go (Taniguchi 2.3.5). */
  private Optional<Victim> lastResort() {
    return marks
        .leastNeeded(
            policy.prefetchBlocks(),
            block -> !isExempt(block.title()) && !inPlay(block.title()).get(block.number()))
        .map(block -> Victim.of(block, block.topLayer(), Double.NEGATIVE_INFINITY));
  }

  static LayerWeights weights(Policy policy) {
    return LayerWeights.parse(policy.layerWeights()).orElseThrow();
  }

  private ReplacementPolicy replacement() {
    return replacements.apply(
        policy.replacement(), new ReplacementPolicies.Context(terms(policy), popularity, this));
  }

  private static ReplacementPolicies.Terms terms(Policy policy) {
    return new ReplacementPolicies.Terms(
        policy.popularity(),
        weights(policy),
        policy.headBlocks(),
        policy.headPopularity(),
        policy.prefetchBlocks(),
        Inquiries.window(policy));
  }
}
