package org.lamina.node.planner;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.peer.PeerState;
import org.lamina.node.planner.peer.Provisioning;
import org.lamina.node.planner.strategy.prefetch.Gap;

/** Decides which blocks of a prefetch, a preload or a repair come from peers (Taniguchi 2.3.4). */
record PeerPrefetches(Cast cast) {
  /** An origin's fill is broken off for no fewer blocks, since starting again costs a lead-in. */
  private static final int WORTH_A_BREAK = 3;

  /** The deadline of a block that no viewing is coming to. */
  private static final Duration LEISURE = Duration.ofSeconds(60);

  /**
   * Orders what peers should bring of the first blocks that are missing in some gaps. The later
   * ones wait until peers have been asked about them.
   *
   * @param watcher null for a preload or a repair
   */
  Share share(CachedTitle title, @Nullable ViewingState watcher, List<Gap> gaps) {
    Share share = new Share();
    if (cast.relations.toAsk(title).isEmpty() && cast.transfers.of(title).isEmpty()) {
      return share;
    }
    int layers = watcher == null ? CachedTitle.MAX_LAYERS : watcher.demand;
    int most = Inquiries.window(cast.policy());
    Set<Integer> missing = new LinkedHashSet<>();
    for (Gap gap : gaps) {
      int to = Math.min(gap.to(), title.slots());
      for (int slot = title.firstIncomplete(gap.from());
          slot < to;
          slot = title.firstIncomplete(slot + 1)) {
        if (missing.size() == most) {
          share.slots.set(slot, to);
          break;
        }
        if (new Coverage(title).firstMissing(slot, slot + 1, layers).isPresent()) {
          missing.add(slot);
        }
      }
    }
    missing.forEach(share.slots::clear);
    cast.inquiries.need(title, List.copyOf(missing));
    int leftToOrigin = -2;
    for (int slot : missing) {
      if (!share.slots.get(slot)
          && !take(need(title, watcher, slot, layers), leftToOrigin == slot - 1, share)) {
        leftToOrigin = slot;
      }
    }
    return share;
  }

  /**
   * @param breaks whether the block before it is the origin's
   */
  private boolean take(Need need, boolean breaks, Share share) {
    Transfer ordered = need.ordered();
    if (ordered != null
        && (ordered.arrived
            || ordered.fetch.miss()
            || (!ordered.background && cast.prospects.canWait(need, 0)))) {
      share.add(ordered.block(), need.title().slots());
      return true;
    }
    if (ordered == null && (isInFill(need) || (breaks && !isWorthABreak(need)))) {
      return false;
    }
    Provisioning provisioning = cast.prospects.weigh(need, null);
    Provisioning.Verdict verdict = provisioning.verdict().orElse(null);
    ViewingState watcher = need.watcher();
    if (verdict != null && verdict.option().isPeer()) {
      if (ordered != null || mayOrder(need)) {
        Transfer transfer = cast.prospects.order(need, verdict.option());
        transfer.background |= watcher == null;
        share.add(transfer.block(), need.title().slots());
        if (watcher != null && !transfer.equals(ordered)) {
          cast.reasons.note(watcher, true, need.slot(), verdict, provisioning::inWords);
        }
      }
      share.slots.set(need.slot());
      return true;
    }
    if (ordered != null) {
      cast.transfers.release(ordered);
    }
    if (!breaks && mayYetCome(need)) {
      share.slots.set(need.slot());
      return true;
    }
    if (watcher != null && verdict != null && !breaks && !need.offered().isEmpty()) {
      cast.reasons.note(watcher, true, need.slot(), verdict, provisioning::inWords);
    }
    return false;
  }

  /** What cannot be stored waits in memory, and so only for a viewing that is close. */
  private boolean mayOrder(Need need) {
    ViewingState watcher = need.watcher();
    int ahead = watcher == null ? 0 : need.slot() - watcher.slot();
    return cast.transfers.hasRoom(false)
        && (watcher == null
            || !watcher.shortOfRoom
            || (ahead >= 0 && ahead <= cast.prefetcher.window(need.title())));
  }

  /**
   * The origin is left alone while it could still be in time, if a peer may reply, recover or fill
   * the block.
   */
  private boolean mayYetCome(Need need) {
    if (!cast.prospects.canWait(need, 0)) {
      return need.watcher() != null && cast.inquiries.isAwaited(need.title(), need.slot(), true);
    }
    Instant now = cast.clock.instant();
    return cast.inquiries.isAwaited(need.title(), need.slot(), false)
        || (need.watcher() != null
            && (need.offered().values().stream()
                    .anyMatch(offer -> offer.layers() >= need.preferred())
                || cast.relations.trusted(need.title()).values().stream()
                    .flatMapToDouble(offers -> offers.comesIn(need.slot(), now).stream())
                    .anyMatch(seconds -> cast.prospects.canWait(need, seconds))));
  }

  /** Whether an origin's fill has it in memory, or is too close to stop before it. */
  private boolean isInFill(Need need) {
    ViewingState watcher = need.watcher();
    MediaTime time =
        need.offered().values().stream()
            .map(offer -> offer.block().start().time())
            .findFirst()
            .orElse(new MediaTime(SlotGrid.line(need.slot())));
    return cast.fills.of(need.title()).stream()
        .anyMatch(
            fill -> {
              int ahead = need.slot() - SlotGrid.slot(fill.front().micros());
              return (fill.isRunning() && ahead >= 0 && ahead <= 1)
                  || (watcher != null && fill.serves(watcher, time, need.preferred()));
            });
  }

  private boolean isWorthABreak(Need need) {
    CachedTitle title = need.title();
    return IntStream.range(need.slot(), Math.min(title.slots(), need.slot() + WORTH_A_BREAK))
        .allMatch(
            slot ->
                title.firstIncomplete(slot) > slot
                    || !cast.prospects.offered(title, offers -> offers.in(slot)).isEmpty());
  }

  private Need need(CachedTitle title, @Nullable ViewingState watcher, int slot, int layers) {
    Map<PeerState, PeerHoldings.Offered> offered =
        cast.prospects.offered(title, offers -> offers.in(slot));
    Instant now = cast.clock.instant();
    Instant due =
        watcher == null || slot < watcher.slot()
            ? now.plus(LEISURE)
            : Collections.max(List.of(now, watcher.due))
                .plus(SlotGrid.length(slot - watcher.slot()).micros(), ChronoUnit.MICROS);
    return new Need(
        title,
        watcher,
        slot,
        offered,
        cast.transfers.in(title, slot).orElse(null),
        title.heights(slot, slot + 1)[0],
        Math.min(
            layers,
            offered.values().stream()
                .mapToInt(offer -> offer.block().layers())
                .max()
                .orElse(layers)),
        due,
        false,
        false);
  }
}
