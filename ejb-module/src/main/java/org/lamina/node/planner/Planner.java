package org.lamina.node.planner;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.adapter.api.SourceKind.Capability;
import org.lamina.adapter.api.Trouble;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Title;
import org.lamina.node.count.Count;
import org.lamina.node.count.Counters;
import org.lamina.node.count.Reading;
import org.lamina.node.count.Subject;
import org.lamina.node.count.Subject.Cause;
import org.lamina.node.planner.index.CacheIndex;
import org.lamina.node.planner.index.CachedBlock;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.peer.PeerState;
import org.lamina.node.planner.snapshot.CacheChange;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicies;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicy;
import org.lamina.node.policy.Policy;

/**
 * The way into the decisions, for the beans and the simulator alike: it takes what the adapter asks
 * and tells. After each call, {@link #effects} says what is to be done.
 */
public final class Planner {
  static final String NO_ROOM =
      "the cache is full, and what it holds is pinned, in use or ranked higher by the policy";

  private final Cast cast;
  private final Titles titles;

  /**
   * @param clock its zone is that of the off-peak hours and of the schedules
   */
  public Planner(Policy policy, Function<String, Optional<Source>> sources, Clock clock) {
    this(policy, sources, clock, ReplacementPolicies::create);
  }

  /**
   * @param replacements makes the replacement policy of a name
   */
  public Planner(
      Policy policy,
      Function<String, Optional<Source>> sources,
      Clock clock,
      BiFunction<String, ReplacementPolicies.Context, ReplacementPolicy> replacements) {
    cast = new Cast(policy, sources, clock, replacements);
    titles = new Titles(cast);
  }

  public Titles titles() {
    return titles;
  }

  public Traffic traffic() {
    return cast.traffic;
  }

  public Cooperation cooperation() {
    return cast.cooperation;
  }

  public Sights sights() {
    return new Sights(cast);
  }

  /** For reading only. */
  public CacheIndex index() {
    return cast.index;
  }

  public Policy policy() {
    return cast.policy();
  }

  /** Media bytes that ended fills took from origins. */
  public long originBytes() {
    return cast.traffic.originBytes;
  }

  /** How long before its time a block is ordered from an origin, at the least. */
  public MediaTime lookAhead(String origin) {
    return SlotGrid.length(cast.fills.lookAhead(origin));
  }

  /** The half-life with which the default policy now ages viewings. */
  public double halfLifeSeconds() {
    return cast.popularity.forecast().halfLifeSeconds();
  }

  /** Needs no lock. */
  public Counters counters() {
    return cast.counters;
  }

  public Reading.Levels levels() {
    return new Reading.Levels(
        cast.shelf.bytesOnDisk(),
        cast.policy().cacheBytes(),
        cast.fills.origins().stream().mapToInt(lane -> cast.fills.at(lane).size()).sum(),
        cast.neighbours.all().size(),
        (int) cast.neighbours.all().stream().filter(PeerState::isConnected).count());
  }

  public Effects effects() {
    return cast.effects.drain();
  }

  /** Changes the policy. {@link #shrink} then brings the disk within it. */
  public void use(Policy policy) {
    cast.use(policy);
  }

  /** Web objects hold so much of the disk. {@link #shrink} then makes room for them. */
  public void webBytesOnDisk(long bytes) {
    cast.shelf.leaveForWeb(bytes);
  }

  /** Lets time pass. Call it about once a second, and then {@link #shrink} until that is done. */
  public void tick() {
    cast.fills.expire();
    cast.popularity.expire(cast::changed);
    cast.shelf.tend();
    cast.scheduler.tick();
    cast.prefetcher.resume(cast.clock.instant(), cast.index::contains);
    cast.cooperation.tick();
    cast.preloads.tick();
    cast.repairs.tick();
    titles.sweep();
  }

  /** Evicts a bounded amount if the disk is over a mark, and says whether to call again. */
  public boolean shrink() {
    return cast.shelf.shrink();
  }

  public void viewingStarted(UUID viewing, Title title) throws Refusal {
    viewingStarted(viewing, title, null);
  }

  /** The same for a viewer that has proved to be a peer, or for null. */
  public void viewingStarted(UUID viewing, Title title, @Nullable String peer) throws Refusal {
    CachedTitle cached = titles.toWatch(title);
    if (cached == null) {
      throw new Refusal(Refusal.Kind.GONE, "the title has changed since it was described");
    }
    titles.editions().recentHoles().askAgain(cached);
    cast.audience.join(viewing, cached, PeerState.isMember(peer));
    cast.cooperation.joined(cached);
  }

  public BlockSource supply(BlockRequest asked) throws Refusal {
    ViewingState watcher = cast.audience.get(asked.viewing());
    BlockRequest want = unthinned(watcher, asked);
    CachedTitle title = watcher.title;
    if (titles.isOrphan(title)) {
      throw new Refusal(
          Refusal.Kind.GONE,
          "the origin " + title.name().origin() + " has been removed or given another URL");
    }
    title.shape().widen(want.layers());
    long lastFill = cast.fills.lastId();
    BlockSource supply = cast.provisioner.supply(watcher, want);
    if (supply instanceof BlockSource.Later) {
      cast.transfers.sweep(title);
      return supply;
    }
    cast.changed(title);
    cast.reasons.supplied(
        watcher,
        supply,
        supply instanceof BlockSource.Filling filling && filling.fill() > lastFill);
    watcher.shortfall.supplied(want, supply, watcher.fill);
    if (watcher.tally == null && cast.index.contains(title)) {
      watcher.tally = cast.popularity.begin(title);
    }
    if (supply instanceof BlockSource.Stored stored) {
      cast.shelf.played(requireNonNull(title.block(stored.block().id().number())), stored.layers());
    }
    cast.prefetcher.fetchAhead(watcher, want.seek());
    cast.transfers.sweep(title);
    return supply;
  }

  /** Whatever is on disk of a block that no fill could supply. */
  public Optional<BlockSource.Stored> fallback(BlockRequest asked) throws Refusal {
    ViewingState watcher = cast.audience.get(asked.viewing());
    BlockRequest want = unthinned(watcher, asked);
    // A viewing that was not admitted must not start on the little that is cached.
    Optional<BlockSource.Stored> stored =
        watcher.rank == 0
            ? Optional.empty()
            : cast.sourcing
                .onDisk(watcher.title, want, 1)
                .or(() -> new Coverage(watcher.title).outgrown(want));
    stored.ifPresent(supply -> watcher.shortfall.supplied(want, supply, null));
    return stored;
  }

  public void played(UUID viewing, PlayedPart stretch) {
    ViewingState watcher = cast.audience.find(viewing);
    if (watcher != null && watcher.tally != null) {
      watcher.played = stretch;
      watcher.shortfall.played(viewing, stretch);
      watcher.tally.played(stretch);
      cast.provisioner.played(watcher, stretch);
      cast.changed(watcher.title);
    }
  }

  public void viewingEnded(UUID viewing) {
    ViewingState watcher = cast.audience.leave(viewing);
    if (watcher != null) {
      cast.provisioner.left(watcher.fill);
      cast.prefetcher.left(watcher);
      cast.scheduler.left(watcher);
      cast.reasons.left(watcher);
      cast.transfers.sweep(watcher.title);
      cast.changed(watcher.title);
      titles.viewingEnded(watcher.title);
    }
  }

  /** What a fill's origin allows holds for its title from now on. */
  public void fillAllowed(long id, Caching caching) {
    RunningFill fill = cast.fills.get(id);
    if (fill != null && cast.index.contains(fill.title)) {
      titles.editions().allow(fill.title, caching);
    }
  }

  public void fillReached(long id, Landmark blockStart) {
    RunningFill fill = cast.fills.get(id);
    if (fill != null) {
      cast.provisioner.reached(fill, blockStart);
      if (!fill.isLeadingIn()) {
        cast.relations.witness(fill.title, blockStart);
      }
      cast.traffic.reached(fill);
    }
  }

  /** The layers of a filled block to write. If there are any, {@link #written} must follow. */
  public List<Integer> admit(long id, Block block) {
    RunningFill fill = cast.fills.get(id);
    if (fill == null || !cast.index.contains(fill.title)) {
      return List.of();
    }
    CachedTitle title = fill.title;
    if (!titles.editions().accepts(fill, block)) {
      return List.of();
    }
    title.shape().observe(block);
    if (!cast.freshness.mayStore(title)) {
      cast.effects.troubled(title, Trouble.Kind.NO_STORE, Editions.NO_STORE);
      cast.preloads.titleGone(title, Editions.NO_STORE);
      refused(fill);
      fill.offered = true;
      fill.unoffered = 0;
      return List.of();
    }
    int offered = Math.min(fill.order.layers(), block.layers());
    int missing =
        cast.shelf.isBeingWritten(block) ? 0 : Evictor.missing(title, block, offered).size();
    List<Integer> layers =
        missing == 0 || Links.isRelay(fill.lane)
            ? List.of()
            : cast.shelf.reserve(title, block, offered);
    if (layers.size() < missing) {
      if (!Links.isRelay(fill.lane)) {
        cast.effects.troubled(title, Trouble.Kind.NO_ROOM, NO_ROOM);
      }
      refused(fill);
    } else if (!fill.offered && missing > 0 && !block.start().equals(fill.begin)) {
      cast.provisioner.fetchLeadIn(fill);
    }
    fill.offered = true;
    fill.unoffered = 0;
    fill.stored |= !layers.isEmpty();
    return layers;
  }

  public void written(long id, Block block, List<Integer> layers, boolean succeeded) {
    Optional<CachedBlock> held = cast.shelf.written(block, layers, succeeded);
    RunningFill fill = cast.fills.get(id);
    if (fill != null && held.isEmpty()) {
      refused(fill);
    } else if (fill != null && !fill.refused) {
      fill.storedSlots.set(block.id().number(), held.orElseThrow().nextNumber());
    }
  }

  public void blockHasAHole(BlockId id) {
    CachedTitle title = cast.index.ofEdition(id.edition());
    if (title != null) {
      titles.editions().recentHoles().note(title, id.number());
      cast.effects.changes().add(new CacheChange(title.id(), id.number()));
    }
  }

  /** A fill that holds its blocks back for a proof is not in vain. */
  public void blockHeld(long id) {
    RunningFill fill = cast.fills.get(id);
    if (fill != null) {
      fill.unoffered = 0;
    }
  }

  public void fillLeapt(long id, MediaTime from, MediaTime to) {
    RunningFill fill = cast.fills.get(id);
    if (fill != null) {
      cast.fills.leapt(fill, from, to);
    }
  }

  public void blockSpoilt(long id, Landmark blockStart) {
    RunningFill fill = cast.fills.get(id);
    if (fill != null && !fill.refused) {
      cast.repairs.note(fill.title, SlotGrid.slot(blockStart.time().micros()));
    }
  }

  public void fillEnded(long id, FillOutcome outcome) {
    RunningFill fill = cast.fills.get(id);
    cast.traffic.originBytes +=
        fill != null && (Links.isRelay(fill.lane) || fill.order.upstream().is(Capability.LOCAL))
            ? 0
            : outcome.bytes();
    if (fill == null) {
      return;
    }
    boolean failed =
        outcome.kind() == FillOutcome.Kind.FAILED || outcome.kind() == FillOutcome.Kind.CHANGED;
    cast.counters.add(Subject.NODE, failed ? Count.FILLS_FAILED : Count.FILLS_DONE, 1);
    cast.fills.ended(fill, outcome.kind());
    if (outcome.kind() == FillOutcome.Kind.CHANGED && cast.index.contains(fill.title)) {
      titles.editions().fillFoundChange(fill, outcome);
    } else if (outcome.kind() == FillOutcome.Kind.DONE
        && !fill.offered
        && (fill.blocks > 0 || !fill.stopping)) {
      cast.provisioner.fetchLeadIn(fill);
    }
    cast.prefetcher.resume(cast.clock.instant(), cast.index::contains);
    cast.preloads.fillEnded(fill, outcome);
  }

  /** Something has gone wrong with a block's files. */
  public void troubled(BlockId block, Trouble.Kind kind, String cause) {
    CachedTitle title = cast.index.ofEdition(block.edition());
    if (title != null) {
      cast.effects.troubled(title, kind, cause);
    }
  }

  /** Says whether the segment counted as stored, and was not evicted just before it was read. */
  public boolean segmentUnreadable(SegmentId segment) {
    CachedTitle title = cast.index.ofEdition(segment.block().edition());
    CachedBlock block = title == null ? null : title.block(segment.block().number());
    if (block != null && block.holds(segment.layer())) {
      if (titles.isPinned(block.title())) {
        cast.shelf.withhold(block, segment.layer());
      } else {
        cast.shelf.drop(block, segment.layer(), segment.layer() + 1, Cause.DAMAGED);
      }
      cast.repairs.note(block.title(), block.number());
      return true;
    }
    return false;
  }

  private BlockRequest unthinned(ViewingState watcher, BlockRequest want) {
    return cast.links.isNeverThin(watcher.title) && want.layers() < watcher.title.layers()
        ? new BlockRequest(
            want.viewing(), want.from(), want.seek(), watcher.title.layers(), want.spent())
        : want;
  }

  /** What cannot be stored is fetched only for viewers who are about to play it. */
  private void refused(RunningFill fill) {
    fill.refused = true;
    cast.audience.of(fill.title).forEach(watcher -> watcher.shortOfRoom = true);
    cast.repairs.forget(fill.title);
    if (fill.isBackground() && !cast.audience.follows(fill)) {
      cast.fills.stop(fill);
    }
  }
}
