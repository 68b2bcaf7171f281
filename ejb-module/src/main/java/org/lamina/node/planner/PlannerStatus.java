package org.lamina.node.planner;

import static org.lamina.node.planner.catalog.CachedTitle.MAX_LAYERS;

import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.count.Reading;
import org.lamina.node.planner.catalog.CacheIndex;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.catalog.RecentHoles;
import org.lamina.node.planner.catalog.Timeline;
import org.lamina.node.planner.catalog.Window;
import org.lamina.node.planner.eviction.Evictor;
import org.lamina.node.planner.eviction.PeerMarks;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.link.FillRoute;
import org.lamina.node.planner.link.PeerState;
import org.lamina.node.planner.link.PeerStates;
import org.lamina.node.planner.peer.PeerOffers;
import org.lamina.node.planner.peer.PeerQueries;
import org.lamina.node.planner.peer.RunningFetches;
import org.lamina.node.planner.popularity.Popularity;
import org.lamina.node.planner.snapshot.BlockRun;
import org.lamina.node.planner.snapshot.Choice;
import org.lamina.node.planner.snapshot.HeldBlock;
import org.lamina.node.planner.snapshot.HeldTitle;
import org.lamina.node.planner.snapshot.PeerSummary;
import org.lamina.node.planner.snapshot.RemoteTable;
import org.lamina.node.planner.snapshot.TitleActivity;
import org.lamina.node.planner.viewing.ActiveViewings;
import org.lamina.node.policy.Policy;

/**
 * Snapshots of what the planner is doing at this moment, for the console, the API and the metrics.
 */
public record PlannerStatus(
    CacheIndex index,
    RecentHoles holes,
    Popularity popularity,
    PeerStates peerStates,
    RunningFills fills,
    ActiveViewings viewings,
    PeerQueries queries,
    RunningFetches fetches,
    PeerMarks marks,
    Evictor evictor,
    InstantSource clock,
    Supplier<Policy> policy) {

  public boolean isWhole(UUID id) {
    CachedTitle title = index.withId(id);
    if (title == null || title.bytes() == 0) {
      return false;
    }
    Window all = title.window();
    return title.timeline().firstMissing(all.firstSlot(), all.endSlot(), MAX_LAYERS).isEmpty();
  }

  /**
   * A title's rows of the cache table.
   *
   * @param numbers the blocks to include, or null for all
   */
  public HeldTitle held(CachedTitle title, @Nullable Set<Integer> numbers) {
    Timeline timeline = title.timeline();
    Collection<CachedBlock> blocks =
        numbers == null ? timeline.blocks() : timeline.blocks(numbers.stream().sorted()).toList();
    List<HeldBlock> rows = new ArrayList<>();
    for (CachedBlock cached : blocks) {
      boolean outgrown = cached.isOutgrown() || holes.contains(title, cached.number());
      rows.add(new HeldBlock(cached.block(), cached.heldLayers(), outgrown));
    }
    return new HeldTitle(title.id(), title.title(), rows);
  }

  public TitleActivity activity(UUID id) {
    CachedTitle title = index.withId(id);
    if (title == null) {
      return TitleActivity.NONE;
    }
    Stream<BlockRun> filling =
        fills
            .running(title)
            .map(fill -> new BlockRun(fill.frontSlot(), fill.frontSlot(), title.layers()));
    Stream<BlockRun> fetching =
        fetches.of(title).stream()
            .filter(fetch -> !fetch.hasArrived())
            .map(fetch -> PeerOffers.runOf(title, fetch.block(), fetch.layers()));
    return new TitleActivity(
        marks.runs(title), Stream.concat(filling, fetching).toList(), queries.offered(title));
  }

  /** Where the blocks that a viewing plays now come from. */
  public Optional<Choice> source(UUID viewing) {
    return viewings.find(viewing).flatMap(found -> found.choices().current());
  }

  public List<PeerSummary> peers() {
    return peerStates.all().stream().map(peer -> peer.summary(clock.instant())).toList();
  }

  public RemoteTable remoteTable() {
    return new RemoteTable(peers(), queries.allOffered(), marks.list());
  }

  /** How long before its time a block is ordered from an origin, at the least. */
  public MediaTime lookAhead(String origin) {
    return SlotGrid.length(fills.lookAhead(FillRoute.to(origin)));
  }

  /** The half-life with which the default policy now ages viewings. */
  public double halfLifeSeconds() {
    return popularity.forecast().halfLifeSeconds();
  }

  public Reading.Levels levels() {
    return new Reading.Levels(
        evictor.bytesOnDisk(),
        policy.get().cacheBytes(),
        fills.routesInUse().stream().mapToInt(route -> fills.at(route).size()).sum(),
        peerStates.all().size(),
        (int) peerStates.all().stream().filter(PeerState::isConnected).count());
  }
}
