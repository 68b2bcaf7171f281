package org.lamina.node.planner.sourcing;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.media.block.Block;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.fill.RunningFill;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.link.Links;
import org.lamina.node.planner.peer.FetchPlan;
import org.lamina.node.planner.peer.PeerAvailability;
import org.lamina.node.planner.peer.PeerOffers;
import org.lamina.node.planner.peer.PeerQueries;
import org.lamina.node.planner.peer.RunningFetch;
import org.lamina.node.planner.peer.RunningFetches;
import org.lamina.node.planner.strategy.retrieval.BlockOption;
import org.lamina.node.planner.strategy.retrieval.OptionRanking;
import org.lamina.node.planner.viewing.Playhead;
import org.lamina.node.planner.viewing.ViewingState;
import org.lamina.node.planner.viewing.WaitingViewings;
import org.lamina.node.planner.viewing.WaitingViewings.Event;

/** Decides whether the block that a viewing needs next comes from a peer. */
public record PeerMisses(
    Links links,
    RunningFills fills,
    WaitingViewings waiting,
    PeerQueries queries,
    RunningFetches fetches,
    PeerAvailability peers,
    SourceEstimator estimator,
    InstantSource clock) {
  /** The time that a starting viewing's first block has once a peer has checked its copy. */
  private static final Duration AFTER_A_CHECK = Duration.ofMillis(1500);

  /** What is to be done about the peers. Nothing of it has been done yet. */
  sealed interface Plan {}

  /** The block has come from a peer, and is in memory. */
  record Arrived(RunningFetch fetch, int layers) implements Plan {}

  /**
   * A peer's reply or block is on its way.
   *
   * @param due when the block is to play, which a peer's check of its copy can put off
   */
  record Pending(Instant until, Instant due) implements Plan {}

  /** The block is to be ordered from a peer, or its order is to stand. */
  record Order(FetchPlan fetch, int slot, OptionRanking ranking) implements Plan {}

  /** The disk or the origin is to supply the block. */
  record Declined(MissingBlock missing, OptionRanking ranking) implements Plan {}

  /** Whether a peer has, or may yet offer, a block that a fill has failed to bring. */
  public boolean mayHave(ViewingState viewing, BlockRequest request) {
    if (!queries.hasPeersFor(viewing.title())) {
      return false;
    }
    MissingBlock missing = lookFor(viewing, request);
    return missing.offered().values().stream().anyMatch(offer -> offer.layers() > missing.cached())
        || queries.awaitReplies(viewing.title(), missing.slot(), false).isPresent();
  }

  /**
   * Queries the peers as needed, and works out what to do; null if the title concerns no peer.
   *
   * @param fill a fill that has the block, or is about to
   */
  @Nullable Plan plan(
      ViewingState viewing, Playhead proposed, BlockRequest request, @Nullable RunningFill fill) {
    CachedTitle title = viewing.title();
    if (!peers.concerns(title)) {
      return null;
    }
    MissingBlock missing = lookFor(viewing, request);
    RunningFetch ordered = missing.ordered();
    int leastUseful = links.isNeverThin(title) ? missing.preferred() : missing.cached() + 1;
    if (ordered != null && ordered.hasArrived() && ordered.layers() >= leastUseful) {
      return new Arrived(ordered, Math.min(missing.preferred(), ordered.layers()));
    }
    double slack = estimator.slackSeconds(missing);
    if (ordered != null
        && ordered.order().miss()
        && ordered.layers() >= missing.preferred()
        && slack > 0) {
      return new Pending(after(slack), missing.due());
    }
    OptionRanking ranking = estimator.weigh(missing, fill);
    BlockOption option = ranking.peerOption().orElse(null);
    boolean ideal = option != null && option.layers() == missing.preferred();
    Optional<Instant> replyDeadline =
        ideal || fill != null || ordered != null
            ? Optional.empty()
            : queries.awaitReplies(title, missing.slot(), !fills.isFailing(title));
    if (replyDeadline.isPresent()) {
      // The wait for a check must not make the block late, which would cost layers or a fill.
      return new Pending(
          replyDeadline.get(),
          request.seek() && queries.awaitsCheck(title)
              ? clock.instant().plus(AFTER_A_CHECK)
              : missing.due());
    }
    return option != null && (ordered != null || fetches.hasRoom(true))
        ? new Order(estimator.plan(missing, option, proposed), missing.slot(), ranking)
        : new Declined(missing, ranking);
  }

  /**
   * Carries out a {@link Pending} or an {@link Order}: the viewing stays where it is, and waits.
   */
  BlockSource await(ViewingState viewing, Playhead proposed, Plan plan) {
    if (plan instanceof Pending pending) {
      viewing.postponeTo(pending.due());
      return waiting.await(viewing, Event.PEER, pending.until());
    }
    Order order = (Order) plan;
    fetches.order(order.fetch());
    viewing.choices().weighed(proposed, order.slot(), order.ranking());
    return waiting.await(viewing, Event.PEER_PACE, after(order.ranking().secondsUnchanged()));
  }

  /** Withdraws the block's order, and notes why no peer's offer was taken. */
  void decline(ViewingState viewing, Playhead proposed, Declined plan) {
    MissingBlock missing = plan.missing();
    if (missing.ordered() != null && !missing.ordered().hasArrived()) {
      fetches.release(missing.ordered());
    }
    viewing.choices().nextBlock();
    if (!missing.offered().isEmpty()
        && plan.ranking().verdict().filter(verdict -> !verdict.option().isPeer()).isPresent()) {
      viewing.choices().weighed(proposed, missing.slot(), plan.ranking());
    }
  }

  private MissingBlock lookFor(ViewingState viewing, BlockRequest request) {
    CachedTitle title = viewing.title();
    Landmark from = request.from();
    int slot =
        Math.min(viewing.window().endSlot() - 1, from.time().plus(MediaTime.TOLERANCE).slot());
    // A seek's time may lie in the block of the slot before its own.
    queries.need(
        title, from.hasFingerprint() || slot == 0 ? List.of(slot) : List.of(slot - 1, slot));
    if (!request.seek() && request.triedFill() == null) {
      queries.witness(title, from);
    }
    Predicate<Block> fits =
        block ->
            PeerOffers.holds(block, from.time())
                && (!from.hasFingerprint() || block.start().matches(from));
    CachedBlock held = title.timeline().playableAt(from, 1);
    int cached = held == null ? 0 : held.playableLayers();
    var offered =
        peers.offered(
            title, offers -> offers.at(from.time()).filter(offer -> fits.test(offer.block())));
    RunningFetch ordered =
        fetches.of(title).stream()
            .filter(fetch -> fits.test(fetch.block()))
            .findFirst()
            .orElse(null);
    Instant due = viewing.due();
    return new MissingBlock(
        title,
        viewing,
        slot,
        offered,
        ordered,
        cached,
        request.layers(),
        due,
        true,
        request.seek());
  }

  /** The first millisecond after so many seconds from now; at most a day on. */
  private Instant after(double seconds) {
    return clock.instant().plusMillis((long) (1000 * Math.min(seconds, 86_400)) + 1);
  }
}
