package org.lamina.node.planner;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.media.block.Block;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.index.CachedBlock;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.peer.BlockOption;
import org.lamina.node.planner.peer.Offers;
import org.lamina.node.planner.peer.Provisioning;
import org.lamina.node.planner.snapshot.Choice;

/** Decides whether the block that a viewing needs next comes from a peer. */
record PeerMisses(Cast cast) {
  /** A viewing that waits asks again this often, and each time the choice is made anew. */
  private static final BlockSource LATER = new BlockSource.Later(15);

  /** The time that a starting viewing's first block has once a peer has checked its copy. */
  private static final Duration AFTER_A_CHECK = Duration.ofMillis(1500);

  /**
   * Empty if the disk or the origin is to supply it.
   *
   * @param watcher moved to the block
   * @param fill an origin's that has the block, or is about to
   */
  Optional<BlockSource> supply(
      ViewingState watcher, BlockRequest want, @Nullable RunningFill fill) {
    CachedTitle title = watcher.title;
    if (cast.relations.toAsk(title).isEmpty() && cast.transfers.of(title).isEmpty()) {
      return Optional.empty();
    }
    Need need = need(watcher, want);
    Transfer ordered = need.ordered();
    int floor = cast.links.isNeverThin(title) ? need.preferred() : need.cached() + 1;
    if (ordered != null && ordered.arrived && ordered.layers() >= floor) {
      int layers = Math.min(need.preferred(), ordered.layers());
      cast.reasons.supplied(
          watcher,
          new BlockOption(
              Choice.Way.UNDER_WAY, Choice.Source.PEER, ordered.peer.name(), layers, 0, 0),
          "it has come, and is in memory");
      return Optional.of(new BlockSource.Fetched(ordered.fetch.id(), layers));
    }
    if (ordered != null
        && ordered.fetch.miss()
        && ordered.layers() >= need.preferred()
        && cast.prospects.canWait(need, 0)) {
      return Optional.of(LATER);
    }
    Provisioning provisioning = cast.prospects.weigh(need, fill);
    Optional<Provisioning.Verdict> verdict = provisioning.verdict();
    BlockOption option =
        verdict.map(Provisioning.Verdict::option).filter(BlockOption::isPeer).orElse(null);
    boolean ideal = option != null && option.layers() == need.preferred();
    if (!ideal
        && fill == null
        && ordered == null
        && cast.inquiries.isAwaited(title, need.slot(), !cast.fills.isTroubled(title))) {
      if (want.seek() && cast.inquiries.awaitsCheck(title)) {
        // Otherwise the wait alone would make the block late, and so cost layers or a fill.
        watcher.due =
            Collections.max(List.of(watcher.due, cast.clock.instant().plus(AFTER_A_CHECK)));
      }
      return Optional.of(LATER);
    }
    if (option != null && (ordered != null || cast.transfers.hasRoom(true))) {
      cast.prospects.order(need, option);
      cast.reasons.note(watcher, false, need.slot(), verdict.orElseThrow(), provisioning::inWords);
      watcher.explained = true;
      return Optional.of(LATER);
    }
    if (ordered != null && !ordered.arrived) {
      cast.transfers.release(ordered);
    }
    watcher.explained = false;
    if (option == null && verdict.isPresent() && !need.offered().isEmpty()) {
      cast.reasons.note(watcher, false, need.slot(), verdict.get(), provisioning::inWords);
      watcher.explained = true;
    }
    return Optional.empty();
  }

  /** Whether a block that a fill has failed to bring may come another way. */
  boolean hasAnotherWay(ViewingState watcher, BlockRequest want) {
    RunningFill failed = watcher.fill;
    CachedTitle title = watcher.title;
    if (failed != null && !failed.lane.equals(cast.links.lane(title))) {
      return true;
    }
    if (cast.relations.toAsk(title).isEmpty()) {
      return false;
    }
    Need need = need(watcher, want);
    return need.offered().values().stream().anyMatch(offer -> offer.layers() > need.cached())
        || cast.inquiries.isAwaited(title, need.slot(), false);
  }

  /** A seek's time may lie in the block of the slot before its own. */
  private Need need(ViewingState watcher, BlockRequest want) {
    CachedTitle title = watcher.title;
    Landmark from = want.from();
    int slot =
        Math.min(title.slots() - 1, SlotGrid.slot(from.time().plus(MediaTime.TOLERANCE).micros()));
    cast.inquiries.need(
        title, from.hasFingerprint() || slot == 0 ? List.of(slot) : List.of(slot - 1, slot));
    if (!want.seek() && want.spent() == null) {
      cast.relations.witness(title, from);
    }
    Predicate<Block> fits =
        block ->
            Offers.holds(block, from.time())
                && (!from.hasFingerprint() || block.start().matches(from));
    CachedBlock held = new Coverage(title).blockAt(from, 1);
    return new Need(
        title,
        watcher,
        slot,
        cast.prospects.offered(
            title, offers -> offers.at(from.time()).filter(offer -> fits.test(offer.block()))),
        cast.transfers.of(title).stream()
            .filter(transfer -> fits.test(transfer.block()))
            .findFirst()
            .orElse(null),
        held == null ? 0 : held.playableLayers(),
        want.layers(),
        watcher.due,
        true,
        want.seek());
  }
}
