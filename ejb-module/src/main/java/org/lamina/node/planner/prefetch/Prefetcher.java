package org.lamina.node.planner.prefetch;

import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.admission.FillScheduler;
import org.lamina.node.planner.catalog.CacheIndex;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.catalog.Timeline;
import org.lamina.node.planner.catalog.Window;
import org.lamina.node.planner.fill.FillRequest;
import org.lamina.node.planner.fill.FillRequest.Purpose;
import org.lamina.node.planner.fill.RunningFill;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.snapshot.BlockRun;
import org.lamina.node.planner.sourcing.LayerChooser;
import org.lamina.node.planner.strategy.prefetch.Gap;
import org.lamina.node.planner.strategy.prefetch.LayerProfile;
import org.lamina.node.planner.strategy.prefetch.PrefetchPolicies;
import org.lamina.node.planner.strategy.prefetch.PrefetchPolicy;
import org.lamina.node.planner.strategy.prefetch.ViewingOutlook;
import org.lamina.node.planner.viewing.ActiveViewings;
import org.lamina.node.planner.viewing.Playhead;
import org.lamina.node.planner.viewing.ViewingState;
import org.lamina.node.policy.Policy;

/**
 * Turns the prefetch policy's gaps into fills, and says how far a fill is worth running. A fill
 * takes a run of blocks in the order of play, so the order of the gaps decides which runs come
 * first. From a web server, it also decides which layer does.
 */
public final class Prefetcher {
  /** Fills that one viewing's gaps may have running, beside those for its imminent misses. */
  private static final int MAX_FILLS = 2;

  /**
   * How far ahead a fill may run with blocks that are not stored, and still have them in memory.
   */
  private static final int UNSTORED_SLOTS = 12;

  /** What a prefetch policy sees of a timeline: the slots up to the end of a viewing's window. */
  private record WindowProfile(Timeline timeline, Window window) implements LayerProfile {
    @Override
    public int slots() {
      return window.endSlot();
    }

    @Override
    public List<BlockRun> runs(int from, int to) {
      return timeline.runs(Math.max(from, window.firstSlot()), to);
    }
  }

  private final CacheIndex index;
  private final RunningFills fills;
  private final ActiveViewings viewings;
  private final FillScheduler scheduler;
  private final LayerChooser layerChooser;
  private final PeerPrefetches peers;
  private final InstantSource clock;
  private final Supplier<Policy> policy;

  /** The viewings with a near gap whose fill could not start, and when each needs that gap. */
  private final Map<ViewingState, Instant> deferred = new LinkedHashMap<>();

  public Prefetcher(
      CacheIndex index,
      RunningFills fills,
      ActiveViewings viewings,
      FillScheduler scheduler,
      LayerChooser layerChooser,
      PeerPrefetches peers,
      InstantSource clock,
      Supplier<Policy> policy) {
    this.index = index;
    this.fills = fills;
    this.viewings = viewings;
    this.scheduler = scheduler;
    this.layerChooser = layerChooser;
    this.peers = peers;
    this.clock = clock;
    this.policy = policy;
  }

  /**
   * Whatever the policy asks for, what would otherwise be missed within the look-ahead comes first:
   * from a stock origin a late block is a stall, not a lower quality.
   */
  public void fetchAhead(ViewingState viewing, boolean seek) {
    CachedTitle title = viewing.title();
    deferred.remove(viewing);
    if (policy.get().prefetch().equals(PrefetchPolicies.NONE) || title.isLive()) {
      viewing.stopPrefetching();
      return;
    }
    LayerProfile profile = new WindowProfile(title.timeline(), viewing.window());
    int slot = viewing.slot();
    int layers = viewing.playhead().layers();
    int lookAhead = fills.lookAhead(title);
    PrefetchPolicy prefetch =
        PrefetchPolicies.create(
            policy.get().prefetch(),
            new PrefetchPolicies.Terms(policy.get().prefetchBlocks(), policy.get().periodBlocks()));
    if (seek || slot >= viewing.prefetchSlot() + prefetch.period()) {
      viewing.prefetch(prefetch.request(new ViewingOutlook(profile, slot, lookAhead, layers)));
      stopUnwanted(viewing);
    }
    List<Gap> imminent = profile.gaps(layers, slot + 1, slot + 1 + lookAhead);
    List<Gap> all = Stream.concat(imminent.stream(), viewing.prefetchGaps().stream()).toList();
    PeerSlots fromPeers = peers.order(title, viewing, all);
    imminent.forEach(gap -> fetch(viewing, gap, layers, fromPeers));
    boolean byLayer = isByLayer(viewing);
    for (Gap gap : viewing.prefetchGaps()) {
      // A fill of a higher layer would also fetch the lower ones that are not on disk yet.
      if (prefetchesOf(viewing).count() >= (byLayer ? 1 : MAX_FILLS)
          || !fetch(
              viewing, gap, byLayer ? Math.min(layers, gap.layer() + 1) : layers, fromPeers)) {
        return;
      }
    }
  }

  /**
   * Plans anew for the viewings of a title that are playing, since what peers offer has changed.
   */
  public void reconsider(CachedTitle title) {
    viewings.of(title).stream()
        .filter(viewing -> !viewing.awaitsAnswer() && viewing.playhead().isPlaying(clock.instant()))
        .toList()
        .forEach(viewing -> fetchAhead(viewing, false));
  }

  /**
   * A fill has brought blocks and ended, so the viewings that go layer by layer take their next
   * gap.
   */
  public void filled(CachedTitle title) {
    if (viewings.of(title).stream().anyMatch(this::isByLayer)) {
      reconsider(title);
    }
  }

  /** Tries the prefetches again that could not start, earliest deadline first. */
  public void resume() {
    Instant now = clock.instant();
    deferred
        .entrySet()
        .removeIf(
            entry ->
                entry.getValue().isBefore(now)
                    || entry.getKey().playhead().position() == null
                    || !index.contains(entry.getKey().title()));
    deferred.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .toList()
        .forEach(viewing -> fetchAhead(viewing, false));
  }

  public void ended(ViewingState viewing) {
    deferred.remove(viewing);
    stopUnwanted(viewing);
  }

  /**
   * Whether a fill should go on to a time. It runs twice as far ahead as it starts, so that a fast
   * origin is not connected to for each block.
   */
  boolean isWanted(RunningFill fill, MediaTime next) {
    return next.isBefore(fill.request().until())
        || viewings.of(fill.title()).stream().anyMatch(viewing -> wants(viewing, fill, next));
  }

  private boolean wants(ViewingState viewing, RunningFill fill, MediaTime next) {
    CachedTitle title = viewing.title();
    Playhead playhead = viewing.playhead();
    if (isByLayer(viewing)) {
      int layers = Math.min(Math.min(fill.layers(), playhead.layers()), title.layers());
      return playhead.approaches(next, SlotGrid.length(fills.lookAhead(title) + 1))
          || (viewing.isPrefetching(next) && title.timeline().layersIn(next.slot()) >= layers - 1);
    }
    int reach = 2 * Math.max(1, fills.prefetchSlots(title));
    return viewing.isShortOfRoom()
        ? playhead.approaches(next, SlotGrid.length(Math.min(reach, UNSTORED_SLOTS)))
        : playhead.approaches(next, SlotGrid.length(reach)) || viewing.isPrefetching(next);
  }

  /** Whether each of a viewing's gaps beyond the look-ahead gets a fill for just its own layer. */
  private boolean isByLayer(ViewingState viewing) {
    return PrefetchPolicies.ordersLayers(policy.get().prefetch())
        && !viewing.isShortOfRoom()
        && scheduler.isPaced(viewing.title());
  }

  /**
   * Whether a fill for viewings brings more layers over a link than any of them would now order,
   * because their rates have fallen or the layers exceed the budget.
   */
  boolean isTooWide(RunningFill fill) {
    if (!fill.isPaced() || !fill.usesOriginLink() || fill.isBackground()) {
      return false;
    }
    int wanted = layerChooser.mostWanted(fill.title(), fill.frontSlot());
    return wanted > 0 && wanted < Math.min(fill.layers(), fill.title().layers());
  }

  /** Stops the fills for a viewing's earlier gaps that nobody wants any more. */
  private void stopUnwanted(ViewingState viewing) {
    prefetchesOf(viewing)
        .filter(fill -> !viewings.isFollowed(fill) && !isWanted(fill, fill.front()))
        .toList()
        .forEach(fills::stop);
  }

  /**
   * Returns false if no further fill could start.
   *
   * @param needed how many of the lowest layers; with all that the viewing takes, the retrieval
   *     policy may add more
   */
  private boolean fetch(ViewingState viewing, Gap gap, int needed, PeerSlots fromPeers) {
    CachedTitle title = viewing.title();
    Playhead playhead = viewing.playhead();
    Landmark from = fromPeers.firstLeftToOrigin(gap.from(), gap.to(), needed).orElse(null);
    if (from == null || isComing(viewing, from.time(), needed)) {
      return true;
    }
    int ahead = from.time().slot() - playhead.slot();
    boolean near = ahead >= 0 && ahead <= fills.prefetchSlots(title) + fills.lookAhead(title);
    if (viewing.isShortOfRoom() && (!near || ahead > UNSTORED_SLOTS)) {
      return true;
    }
    Purpose purpose = near ? Purpose.PREFETCH : Purpose.BACKGROUND;
    int room =
        scheduler.layersFor(
            viewing, new FillRequest(purpose, title, from, playhead.layers(), MediaTime.ZERO));
    int atMost = needed < playhead.layers() ? Math.min(needed, room) : room;
    int layers = layerChooser.toFetch(viewing, playhead, from, atMost, room);
    if (room > 0
        && (layers == 0 || isComing(viewing, from.time(), Math.min(layers, playhead.layers())))) {
      return true;
    }
    Optional<RunningFill> started =
        layers == 0
            ? Optional.empty()
            : scheduler.startIfFree(new FillRequest(purpose, title, from, layers, MediaTime.ZERO));
    if (started.isPresent()) {
      started.get().prefetchFor(viewing.id());
      viewing.choices().prefetched(playhead, started.get());
    } else if (near) {
      // The block that the viewing last asked for is due a slot after it asked.
      deferred.putIfAbsent(
          viewing, playhead.asked().plus(SlotGrid.length(ahead + 1).micros(), ChronoUnit.MICROS));
    }
    return started.isPresent() || !near;
  }

  /** Whether a fill has a time's block, or is in the same gap and not behind the viewing. */
  private boolean isComing(ViewingState viewing, MediaTime time, int layers) {
    Playhead playhead = viewing.playhead();
    int slot = time.slot();
    int earliest = slot < playhead.sendingSlot() ? 0 : playhead.sendingSlot() - 1;
    for (RunningFill fill : fills.of(viewing.title())) {
      int front = fill.frontSlot();
      boolean sameGap =
          fill.isRunning()
              && fill.layers() >= layers
              && front >= earliest
              && front <= slot
              && viewing.title().timeline().runs(front + 1, slot).stream()
                  .allMatch(run -> run.layers() < playhead.layers());
      if (sameGap || fill.serves(playhead.lastSeek(), time, layers)) {
        return true;
      }
    }
    return false;
  }

  private Stream<RunningFill> prefetchesOf(ViewingState viewing) {
    return fills.running(viewing.title()).filter(fill -> fill.isPrefetchingFor(viewing.id()));
  }
}
