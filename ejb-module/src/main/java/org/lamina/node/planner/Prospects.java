package org.lamina.node.planner;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.media.block.Block;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.peer.BlockOption;
import org.lamina.node.planner.peer.Offers;
import org.lamina.node.planner.peer.PeerState;
import org.lamina.node.planner.peer.Provisioning;
import org.lamina.node.planner.snapshot.Choice;
import org.lamina.node.planner.strategy.retrieval.Retrieval;

/**
 * Works out the ways to have a block, and how long each would take (Taniguchi's equations 8 to 19).
 */
record Prospects(Cast cast) {
  /** For estimates that are a little out. */
  private static final double MARGIN_SECONDS = 0.2;

  /** A prefetch is looked at again only once a second, and then has to be set up. */
  private static final double PREFETCH_MARGIN_SECONDS = 2;

  /** What each trusted peer has of a block. */
  Map<PeerState, PeerHoldings.Offered> offered(
      CachedTitle title, Function<Offers, Optional<PeerHoldings.Offered>> which) {
    Map<PeerState, PeerHoldings.Offered> offered = new LinkedHashMap<>();
    cast.relations
        .trusted(title)
        .forEach(
            (peer, offers) -> which.apply(offers).ifPresent(block -> offered.put(peer, block)));
    return offered;
  }

  /** Whether a peer can send a slot's block with so many layers faster than it plays. */
  boolean isAtHand(CachedTitle title, int slot, int layers) {
    return cast.transfers.in(title, slot).filter(transfer -> transfer.arrived).isPresent()
        || offered(title, offers -> offers.in(slot)).entrySet().stream()
            .anyMatch(
                offer -> {
                  Block block = offer.getValue().block();
                  int wanted = Math.min(layers, block.layers());
                  return offer.getValue().layers() >= wanted
                      && seconds(
                              Transfer.bytes(block, 0, wanted), rate(offer.getKey(), title, true))
                          <= length(block);
                });
  }

  /** Whether a block has been ordered from a peer that is keeping up. */
  boolean brings(CachedTitle title, Landmark start, int layers) {
    int slot = SlotGrid.slot(start.time().micros());
    return cast.transfers
            .in(title, slot)
            .filter(
                transfer ->
                    transfer.block().start().matches(start)
                        && transfer.layers() >= Math.min(layers, transfer.block().layers()))
            .isPresent()
        && isAtHand(title, slot, layers);
  }

  /**
   * @param fill an origin's that has the block, or is about to
   */
  Provisioning weigh(Need need, @Nullable RunningFill fill) {
    List<BlockOption> options = new ArrayList<>();
    if (need.cached() > 0) {
      options.add(BlockOption.cached(need.cached()));
    }
    need.offered()
        .forEach(
            (peer, offer) -> {
              for (int layers = need.cached() + 1;
                  layers <= Math.min(need.preferred(), offer.layers());
                  layers++) {
                options.add(fromPeer(need, peer, offer.block(), layers));
              }
            });
    Optional<BlockOption> origin = fill == null ? fromOrigin(need) : Optional.of(from(need, fill));
    origin.ifPresent(options::add);
    boolean neverThin = cast.links.isNeverThin(need.title());
    if (neverThin) {
      options.removeIf(option -> option.layers() < need.preferred());
    }
    int tolerable =
        origin.isEmpty()
            ? 1
            : Retrieval.tolerable(
                need.watcher() == null ? 1 : cast.policy().beta(), need.preferred());
    return new Provisioning(options, secondsUntil(need.due()), tolerable);
  }

  /**
   * Whether the origin could still be in time if it were asked at the next look, after so many
   * seconds more.
   */
  boolean canWait(Need need, double seconds) {
    return seconds + lead(need) + (need.miss() ? MARGIN_SECONDS : PREFETCH_MARGIN_SECONDS)
        < secondsUntil(need.due());
  }

  /**
   * Orders the block from the peer of an option, with more layers if the retrieval method asks and
   * time allows.
   */
  Transfer order(Need need, BlockOption option) {
    PeerState peer = cast.neighbours.named(option.name()).orElseThrow();
    PeerHoldings.Offered offer = requireNonNull(need.offered().get(peer));
    int layers = option.layers();
    ViewingState watcher = need.watcher();
    if (watcher != null && layers == need.preferred()) {
      int most = Math.min(offer.layers(), cast.quality.atMost(watcher, need.slot()));
      if (most > layers
          && fromPeer(need, peer, offer.block(), most).arrival() <= secondsUntil(need.due())) {
        layers = most;
      }
    }
    return cast.transfers.order(peer, need.title(), offer.block(), layers, need.miss(), need.due());
  }

  private BlockOption fromPeer(Need need, PeerState peer, Block block, int layers) {
    Transfer ordered =
        need.ordered() != null && need.ordered().peer.equals(peer) ? need.ordered() : null;
    double rate = rate(peer, need.title(), need.miss());
    long own = Transfer.bytes(block, need.cached(), layers);
    long ahead =
        cast.transfers.ahead(
            peer, need.miss(), ordered == null ? need.due() : ordered.fetch.due(), ordered);
    boolean begun = ordered != null && ahead == 0;
    long left = Math.max(1, ahead + own - (begun || ahead > 0 ? peer.partBytes() : 0));
    return new BlockOption(
        ordered == null ? Choice.Way.NEW : begun ? Choice.Way.UNDER_WAY : Choice.Way.QUEUED,
        Choice.Source.PEER,
        peer.name(),
        layers,
        seconds(left, rate) + (begun ? 0 : peer.roundTripSeconds()),
        seconds(Math.min(own, left), rate));
  }

  /** A stock origin sends every layer in real time, and a block plays while it comes. */
  private Optional<BlockOption> fromOrigin(Need need) {
    CachedTitle title = need.title();
    Limits limits = cast.links.limits(title);
    ViewingState watcher = need.watcher();
    double taken =
        watcher == null
            ? cast.budgets.video(limits)
            : !limits.limitsRate() || watcher.granted > 0
                ? 0
                : cast.claims.rate(cast.claims.beside(watcher, limits.link()));
    boolean open =
        !cast.fills.isTroubled(title)
            && cast.fills.at(title).stream().filter(cast.audience::follows).count()
                < limits.sessions()
            && cast.links.layersWithin(title, limits.budget() - taken) > 0;
    double length =
        need.offered().values().stream()
            .mapToDouble(offer -> length(offer.block()))
            .findFirst()
            .orElse(SlotGrid.STEP.seconds());
    double pace =
        length * Math.max(1, cast.links.rate(title, CachedTitle.MAX_LAYERS) / limits.capacity());
    return open
        ? Optional.of(
            new BlockOption(
                Choice.Way.NEW,
                Choice.Source.ORIGIN,
                cast.links.lane(title),
                need.preferred(),
                lead(need) + pace - length,
                pace))
        : Optional.empty();
  }

  private BlockOption from(Need need, RunningFill fill) {
    return new BlockOption(
        fill.way(),
        Choice.Source.ORIGIN,
        fill.lane,
        Math.min(need.preferred(), fill.order.layers()),
        fill.isLeadingIn() ? lead(need) : 0,
        0);
  }

  private double lead(Need need) {
    return cast.fills.leadSeconds(need.title(), need.seek());
  }

  private double rate(PeerState peer, CachedTitle title, boolean miss) {
    Long budget = cast.transfers.budget(peer, title);
    return Math.min(
        peer.bitsPerSecond(cast.clock.instant(), miss),
        budget == null ? Double.POSITIVE_INFINITY : budget.doubleValue());
  }

  private double secondsUntil(Instant due) {
    return Duration.between(cast.clock.instant(), due).toMillis() / 1e3;
  }

  private static double seconds(long bytes, double bitsPerSecond) {
    return Byte.SIZE * (double) Math.max(1, bytes) / bitsPerSecond;
  }

  /** A title's last block may be a sliver, which is no reason to dial an origin. */
  private static double length(Block block) {
    return Math.max(
        SlotGrid.STEP.seconds(), block.end().time().minus(block.start().time()).seconds());
  }
}
