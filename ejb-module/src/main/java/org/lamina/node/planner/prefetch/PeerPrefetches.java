package org.lamina.node.planner.prefetch;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.catalog.Timeline;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.link.PeerState;
import org.lamina.node.planner.peer.PeerAvailability;
import org.lamina.node.planner.peer.PeerQueries;
import org.lamina.node.planner.peer.RunningFetch;
import org.lamina.node.planner.peer.RunningFetches;
import org.lamina.node.planner.sourcing.MissingBlock;
import org.lamina.node.planner.sourcing.SourceEstimator;
import org.lamina.node.planner.strategy.prefetch.Gap;
import org.lamina.node.planner.strategy.retrieval.BlockOption;
import org.lamina.node.planner.strategy.retrieval.OptionRanking;
import org.lamina.node.planner.viewing.ViewingState;
import org.lamina.node.policy.Policy;

/** Decides which blocks of a prefetch, a preload or a repair come from peers (Taniguchi 2.3.4). */
public record PeerPrefetches(
    RunningFills fills,
    PeerQueries queries,
    RunningFetches fetches,
    PeerAvailability peers,
    SourceEstimator estimator,
    InstantSource clock,
    Supplier<Policy> policy) {
  /** An origin's fill is broken off for no fewer blocks, since starting again costs a lead-in. */
  private static final int WORTH_A_BREAK = 3;

  /** The deadline of a block that no viewing is coming to. */
  private static final Duration UNHURRIED = Duration.ofSeconds(60);

  /**
   * Orders what peers should bring of the first blocks that are missing in some gaps. The later
   * ones wait until peers have been asked about them.
   *
   * @param viewing null for a preload or a repair
   */
  PeerSlots order(CachedTitle title, @Nullable ViewingState viewing, List<Gap> gaps) {
    Timeline timeline = title.timeline();
    PeerSlots taken = new PeerSlots(timeline);
    if (!peers.concerns(title)) {
      return taken;
    }
    int layers = viewing == null ? CachedTitle.MAX_LAYERS : viewing.playhead().demand();
    int most = PeerQueries.slotsPerQuery(policy.get());
    Set<Integer> missing = new LinkedHashSet<>();
    for (Gap gap : gaps) {
      int to = Math.min(gap.to(), timeline.slots());
      for (int slot = timeline.firstIncomplete(gap.from());
          slot < to;
          slot = timeline.firstIncomplete(slot + 1)) {
        if (missing.size() == most) {
          taken.add(slot, to);
          break;
        }
        if (timeline.firstMissing(slot, slot + 1, layers).isPresent()) {
          missing.add(slot);
        }
      }
    }
    missing.forEach(taken::remove);
    queries.need(title, List.copyOf(missing));
    int leftToOrigin = -2;
    for (int slot : missing) {
      if (!taken.contains(slot)
          && !take(missingBlock(title, viewing, slot, layers), leftToOrigin == slot - 1, taken)) {
        leftToOrigin = slot;
      }
    }
    return taken;
  }

  /**
   * Says whether a block is left to peers, and if so adds its slots.
   *
   * @param breaksFill whether the block before it is the origin's
   */
  private boolean take(MissingBlock missing, boolean breaksFill, PeerSlots taken) {
    RunningFetch ordered = missing.ordered();
    int slot = missing.slot();
    if (ordered != null
        && (ordered.hasArrived()
            || ordered.order().miss()
            || (!ordered.isBackground() && estimator.slackSeconds(missing) > 0))) {
      taken.add(ordered.block());
      return true;
    }
    if (ordered == null && (isInFill(missing) || (breaksFill && !isWorthABreak(missing)))) {
      return false;
    }
    OptionRanking ranking = estimator.weigh(missing, null);
    BlockOption option = ranking.peerOption().orElse(null);
    ViewingState viewing = missing.viewing();
    if (option != null) {
      if (ordered != null || mayOrder(missing)) {
        RunningFetch fetch =
            fetches.order(
                estimator.plan(missing, option, viewing == null ? null : viewing.playhead()));
        taken.add(fetch.block());
        if (viewing == null) {
          fetch.keepInBackground();
        } else if (!fetch.equals(ordered)) {
          viewing.choices().weighedAhead(viewing.playhead(), slot, ranking);
        }
      }
      taken.add(slot, slot + 1);
      return true;
    }
    if (ordered != null) {
      fetches.release(ordered);
    }
    if (!breaksFill && mayYetCome(missing)) {
      taken.add(slot, slot + 1);
      return true;
    }
    if (viewing != null
        && !breaksFill
        && !missing.offered().isEmpty()
        && ranking.verdict().isPresent()) {
      viewing.choices().weighedAhead(viewing.playhead(), slot, ranking);
    }
    return false;
  }

  /** What cannot be stored waits in memory, and so only for a viewing that is close. */
  private boolean mayOrder(MissingBlock missing) {
    ViewingState viewing = missing.viewing();
    int ahead = viewing == null ? 0 : missing.slot() - viewing.slot();
    return fetches.hasRoom(false)
        && (viewing == null
            || !viewing.isShortOfRoom()
            || (ahead >= 0 && ahead <= fills.prefetchSlots(missing.title())));
  }

  /**
   * The origin is left alone while it could still be in time, if a peer may reply, recover or fill
   * the block.
   */
  private boolean mayYetCome(MissingBlock missing) {
    double slack = estimator.slackSeconds(missing);
    if (slack <= 0) {
      return missing.viewing() != null
          && queries.awaitReplies(missing.title(), missing.slot(), true).isPresent();
    }
    return queries.awaitReplies(missing.title(), missing.slot(), false).isPresent()
        || (missing.viewing() != null
            && (missing.offered().values().stream()
                    .anyMatch(offer -> offer.layers() >= missing.preferred())
                || queries.trusted(missing.title()).values().stream()
                    .flatMapToDouble(
                        offers -> offers.comesIn(missing.slot(), clock.instant()).stream())
                    .anyMatch(seconds -> seconds < slack)));
  }

  /** Whether an origin's fill has a block in memory, or is too close to stop before it. */
  private boolean isInFill(MissingBlock missing) {
    ViewingState viewing = missing.viewing();
    MediaTime time =
        missing.offered().values().stream()
            .map(offer -> offer.block().start().time())
            .findFirst()
            .orElse(new MediaTime(SlotGrid.line(missing.slot())));
    return fills.of(missing.title()).stream()
        .anyMatch(
            fill -> {
              int ahead = missing.slot() - fill.frontSlot();
              return (fill.isRunning() && ahead >= 0 && ahead <= 1)
                  || (viewing != null
                      && fill.serves(viewing.playhead().lastSeek(), time, missing.preferred()));
            });
  }

  private boolean isWorthABreak(MissingBlock missing) {
    Timeline timeline = missing.title().timeline();
    int end = Math.min(timeline.slots(), missing.slot() + WORTH_A_BREAK);
    return IntStream.range(missing.slot(), end)
        .filter(timeline::isIncomplete)
        .noneMatch(slot -> peers.offered(missing.title(), slot).isEmpty());
  }

  private MissingBlock missingBlock(
      CachedTitle title, @Nullable ViewingState viewing, int slot, int layers) {
    Map<PeerState, PeerHoldings.Offered> offered = peers.offered(title, slot);
    Instant now = clock.instant();
    Instant due =
        viewing == null || slot < viewing.slot()
            ? now.plus(UNHURRIED)
            : Collections.max(List.of(now, viewing.due()))
                .plus(SlotGrid.length(slot - viewing.slot()).micros(), ChronoUnit.MICROS);
    RunningFetch ordered = fetches.in(title, slot).orElse(null);
    int cached = title.timeline().layersIn(slot);
    int most =
        offered.values().stream().mapToInt(offer -> offer.block().layers()).max().orElse(layers);
    return new MissingBlock(
        title, viewing, slot, offered, ordered, cached, Math.min(layers, most), due, false, false);
  }
}
