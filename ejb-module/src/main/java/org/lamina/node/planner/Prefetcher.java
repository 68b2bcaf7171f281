package org.lamina.node.planner;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.strategy.prefetch.Gap;
import org.lamina.node.planner.strategy.prefetch.PrefetchPolicies;
import org.lamina.node.planner.strategy.prefetch.PrefetchPolicy;
import org.lamina.node.planner.strategy.prefetch.ViewingOutlook;
import org.lamina.node.policy.Policy;

/**
 * Turns the prefetch policy's requests into fills, and says how far a fill is worth running. A fill
 * takes a run of blocks in the order of play, so a request's order decides which runs come first.
 */
final class Prefetcher {
  /** Fills that one viewing's request may have running, beside those for its imminent misses. */
  private static final int MAX_FILLS = 2;

  /**
   * How far ahead a fill may run with blocks that are not stored, and still have them in memory.
   */
  private static final int UNSTORED_SLOTS = 12;

  private final Audience audience;
  private final FillBoard fills;
  private final Scheduler scheduler;
  private final Quality quality;
  private final PeerPrefetches peers;
  private final Reasons reasons;
  private final Supplier<Policy> policy;

  /** The viewings with a gap in their window whose fill could not start, and when each needs it. */
  private final Map<ViewingState, Instant> waiting = new LinkedHashMap<>();

  Prefetcher(
      Audience audience,
      FillBoard fills,
      Scheduler scheduler,
      Quality quality,
      PeerPrefetches peers,
      Reasons reasons,
      Supplier<Policy> policy) {
    this.peers = peers;
    this.reasons = reasons;
    this.audience = audience;
    this.fills = fills;
    this.scheduler = scheduler;
    this.quality = quality;
    this.policy = policy;
  }

  /** How many slots ahead of a viewing count as its window. */
  int window(CachedTitle title) {
    return isOff() ? 0 : Math.max(policy.get().prefetchBlocks(), fills.lookAhead(title));
  }

  /**
   * Whatever the policy asks for, what would otherwise be missed within the look-ahead comes first:
   * from a stock origin a late block is a stall, not a lower quality.
   */
  void fetchAhead(ViewingState watcher, boolean seek) {
    waiting.remove(watcher);
    if (isOff() || watcher.title.isLive()) {
      watcher.request = List.of();
      return;
    }
    Coverage coverage = new Coverage(watcher.title);
    int slot = watcher.slot();
    int lookAhead = fills.lookAhead(watcher.title);
    PrefetchPolicy prefetch =
        PrefetchPolicies.create(
            policy.get().prefetch(),
            new PrefetchPolicies.Terms(policy.get().prefetchBlocks(), policy.get().periodBlocks()));
    if (seek || slot >= watcher.requestedAt + prefetch.period()) {
      watcher.request =
          prefetch.request(new ViewingOutlook(coverage, slot, lookAhead, watcher.layers));
      watcher.requestedAt = slot;
      preEmpt(watcher);
    }
    List<Gap> imminent = coverage.gaps(watcher.layers, slot + 1, slot + 1 + lookAhead);
    Share share =
        peers.share(
            watcher.title,
            watcher,
            Stream.concat(imminent.stream(), watcher.request.stream()).toList());
    imminent.forEach(gap -> fetch(watcher, gap, share));
    for (Gap gap : watcher.request) {
      if (sponsored(watcher).count() >= MAX_FILLS || !fetch(watcher, gap, share)) {
        return;
      }
    }
  }

  /**
   * Tries again for the viewings that wait, earliest deadline first.
   *
   * @param known whether a title is still the one that its origin has
   */
  void resume(Instant now, Predicate<CachedTitle> known) {
    waiting
        .entrySet()
        .removeIf(
            wait ->
                wait.getValue().isBefore(now)
                    || wait.getKey().position == null
                    || !known.test(wait.getKey().title));
    waiting.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .toList()
        .forEach(watcher -> fetchAhead(watcher, false));
  }

  void left(ViewingState watcher) {
    waiting.remove(watcher);
    preEmpt(watcher);
  }

  /** Stops the fills of a viewing's earlier requests that nobody wants any more. */
  private void preEmpt(ViewingState watcher) {
    sponsored(watcher)
        .filter(fill -> !audience.follows(fill) && !isWanted(fill, fill.front()))
        .toList()
        .forEach(fills::stop);
  }

  /**
   * A fill runs twice as far ahead as it starts, so that a fast origin is not redialled for each
   * block.
   */
  boolean isWanted(RunningFill fill, MediaTime next) {
    int reach = 2 * Math.max(1, window(fill.title));
    return next.isBefore(fill.errand.until())
        || audience.of(fill.title).stream()
            .anyMatch(
                watcher ->
                    watcher.shortOfRoom
                        ? watcher.approaches(next, SlotGrid.length(Math.min(reach, UNSTORED_SLOTS)))
                        : watcher.approaches(next, SlotGrid.length(reach))
                            || watcher.hasRequested(next));
  }

  /** Returns false if no further fill could start. */
  private boolean fetch(ViewingState watcher, Gap gap, Share share) {
    CachedTitle title = watcher.title;
    Landmark from = share.firstLeft(title, gap.from(), gap.to(), watcher.layers).orElse(null);
    if (from == null || isComing(watcher, from.time(), watcher.layers)) {
      return true;
    }
    int ahead = SlotGrid.slot(from.time().micros()) - watcher.slot();
    boolean near = ahead >= 0 && ahead <= window(title) + fills.lookAhead(title);
    if (watcher.shortOfRoom && (!near || ahead > UNSTORED_SLOTS)) {
      return true;
    }
    FillRequest.Purpose purpose =
        near ? FillRequest.Purpose.PREFETCH : FillRequest.Purpose.BACKGROUND;
    int room =
        scheduler.layersFor(
            watcher, new FillRequest(purpose, title, from, watcher.layers, MediaTime.ZERO));
    int layers = quality.toFetch(watcher, from, new Allowance(room, room, ""));
    if (room > 0
        && (layers == 0 || isComing(watcher, from.time(), Math.min(layers, watcher.layers)))) {
      return true;
    }
    Optional<RunningFill> started =
        layers == 0
            ? Optional.empty()
            : scheduler.startIfFree(new FillRequest(purpose, title, from, layers, MediaTime.ZERO));
    started.ifPresent(
        fill -> {
          fill.sponsor = watcher;
          reasons.prefetched(watcher, fill);
        });
    if (started.isEmpty() && near) {
      // The block that it last asked for is due a block later.
      waiting.putIfAbsent(
          watcher, watcher.asked.plus(SlotGrid.length(ahead + 1).micros(), ChronoUnit.MICROS));
    }
    return started.isPresent() || !near;
  }

  /** Whether a fill has it, or is in the same gap and not behind the viewing. */
  private boolean isComing(ViewingState watcher, MediaTime time, int layers) {
    int slot = SlotGrid.slot(time.micros());
    int earliest = slot < watcher.playing ? 0 : watcher.playing - 1;
    for (RunningFill fill : fills.of(watcher.title)) {
      int front = SlotGrid.slot(fill.front().micros());
      boolean sameGap =
          fill.isRunning()
              && fill.order.layers() >= layers
              && front >= earliest
              && front <= slot
              && Arrays.stream(watcher.title.heights(front, slot))
                  .skip(1)
                  .allMatch(height -> height < watcher.layers);
      if (sameGap || fill.serves(watcher, time, layers)) {
        return true;
      }
    }
    return false;
  }

  private Stream<RunningFill> sponsored(ViewingState watcher) {
    return fills.of(watcher.title).stream()
        .filter(fill -> fill.isRunning() && watcher.equals(fill.sponsor));
  }

  private boolean isOff() {
    return policy.get().prefetch().equals(PrefetchPolicies.NONE);
  }
}
