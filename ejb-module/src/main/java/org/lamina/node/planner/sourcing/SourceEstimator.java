package org.lamina.node.planner.sourcing;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.media.block.Block;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.admission.LinkDemands;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.fill.RunningFill;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.link.FillRoutes;
import org.lamina.node.planner.link.LinkLimits;
import org.lamina.node.planner.link.Links;
import org.lamina.node.planner.link.PeerState;
import org.lamina.node.planner.peer.FetchPlan;
import org.lamina.node.planner.peer.PeerAvailability;
import org.lamina.node.planner.peer.RunningFetch;
import org.lamina.node.planner.peer.RunningFetches;
import org.lamina.node.planner.snapshot.Choice.Source;
import org.lamina.node.planner.snapshot.Choice.Way;
import org.lamina.node.planner.strategy.retrieval.BlockOption;
import org.lamina.node.planner.strategy.retrieval.OptionRanking;
import org.lamina.node.planner.viewing.ActiveViewings;
import org.lamina.node.planner.viewing.Playhead;
import org.lamina.node.planner.viewing.ViewingState;

/**
 * Works out the ways to have a block, and how long each would take (Taniguchi's equations 8 to 19).
 * It changes nothing.
 */
public record SourceEstimator(
    FillRoutes routes,
    Links links,
    RunningFills fills,
    ActiveViewings viewings,
    RunningFetches fetches,
    PeerAvailability peers,
    LinkDemands demands,
    LayerChooser layerChooser,
    InstantSource clock) {
  /** For estimates that are a little out. */
  private static final double MARGIN_SECONDS = 0.2;

  /** A prefetch is looked at again only once a second, and then has to be set up. */
  private static final double PREFETCH_MARGIN_SECONDS = 2;

  /**
   * Lists the ways to have a block.
   *
   * @param fill a fill that has the block, or is about to
   */
  public OptionRanking weigh(MissingBlock missing, @Nullable RunningFill fill) {
    List<BlockOption> options = new ArrayList<>();
    if (missing.cached() > 0) {
      options.add(BlockOption.cached(missing.cached()));
    }
    for (var offer : missing.offered().entrySet()) {
      int most = Math.min(missing.preferred(), offer.getValue().layers());
      for (int layers = missing.cached() + 1; layers <= most; layers++) {
        options.add(fromPeer(missing, offer.getKey(), offer.getValue().block(), layers));
      }
    }
    Optional<BlockOption> origin =
        fill == null ? fromNewFill(missing) : Optional.of(fromFill(missing, fill));
    origin.ifPresent(options::add);
    if (links.isNeverThin(missing.title())) {
      options.removeIf(option -> option.layers() < missing.preferred());
    }
    return new OptionRanking(
        options, secondsUntilDue(missing), origin.isEmpty() ? 1 : layerChooser.tolerable(missing));
  }

  /** For how many more seconds the origin can be left alone, and still bring the block in time. */
  public double slackSeconds(MissingBlock missing) {
    return secondsUntilDue(missing)
        - (leadSeconds(missing) + (missing.miss() ? MARGIN_SECONDS : PREFETCH_MARGIN_SECONDS));
  }

  /**
   * What to order from the peer of an option: more layers than the option's, if the retrieval
   * method asks for them and time allows.
   *
   * @param playhead of the viewing for which the block is needed, if any
   */
  public FetchPlan plan(MissingBlock missing, BlockOption option, @Nullable Playhead playhead) {
    PeerState peer =
        missing.offered().keySet().stream()
            .filter(any -> any.name().equals(option.name()))
            .findFirst()
            .orElseThrow();
    PeerHoldings.Offered offer = requireNonNull(missing.offered().get(peer));
    int layers = option.layers();
    ViewingState viewing = missing.viewing();
    if (viewing != null && playhead != null && layers == missing.preferred()) {
      int most =
          Math.min(offer.layers(), layerChooser.fromFastSource(viewing, playhead, missing.slot()));
      if (most > layers
          && fromPeer(missing, peer, offer.block(), most).arrival() <= secondsUntilDue(missing)) {
        layers = most;
      }
    }
    return new FetchPlan(
        peer, missing.title(), offer.block(), layers, missing.miss(), missing.due());
  }

  private BlockOption fromPeer(MissingBlock missing, PeerState peer, Block block, int layers) {
    RunningFetch ordered =
        missing.ordered() != null && missing.ordered().peer().equals(peer)
            ? missing.ordered()
            : null;
    long own = RunningFetch.bytes(block, missing.cached(), layers);
    long ahead =
        fetches.bytesAhead(
            peer, missing.miss(), ordered == null ? missing.due() : ordered.order().due(), ordered);
    boolean begun = ordered != null && ahead == 0;
    long left = Math.max(1, ahead + own - (begun || ahead > 0 ? peer.partBytes() : 0));
    return new BlockOption(
        ordered == null ? Way.NEW : begun ? Way.UNDER_WAY : Way.QUEUED,
        Source.PEER,
        peer.name(),
        layers,
        peers.secondsToSend(peer, missing.title(), left, missing.miss())
            + (begun ? 0 : peer.roundTripSeconds()),
        peers.secondsToSend(peer, missing.title(), Math.min(own, left), missing.miss()));
  }

  /** A stock origin sends every layer in real time, and a block plays while it comes. */
  private Optional<BlockOption> fromNewFill(MissingBlock missing) {
    CachedTitle title = missing.title();
    LinkLimits limits = links.limits(title);
    if (fills.isFailing(title)
        || sessionsInUse(missing) >= limits.sessions()
        || links.layersWithin(title, limits.budget() - rateTaken(missing, limits)) == 0) {
      return Optional.empty();
    }
    double length =
        missing.offered().values().stream()
            .mapToDouble(offer -> PeerAvailability.playSeconds(offer.block()))
            .findFirst()
            .orElse(SlotGrid.STEP.seconds());
    double pace =
        length * Math.max(1, links.rate(title, CachedTitle.MAX_LAYERS) / limits.capacity());
    double arrival = leadSeconds(missing) + pace - length;
    String name = routes.of(title).name();
    return Optional.of(
        new BlockOption(Way.NEW, Source.ORIGIN, name, missing.preferred(), arrival, pace));
  }

  /** The sessions that viewings depend on. A viewing that misses would leave its own fill. */
  private long sessionsInUse(MissingBlock missing) {
    return fills.atSourceOf(missing.title()).stream()
        .filter(
            fill ->
                viewings.of(fill.title()).stream()
                    .anyMatch(
                        any ->
                            any.playhead().follows(fill)
                                && !(missing.miss() && any.equals(missing.viewing()))))
        .count();
  }

  /** What goes before a new fill for the block on its link, in bit/s. */
  private double rateTaken(MissingBlock missing, LinkLimits limits) {
    ViewingState viewing = missing.viewing();
    if (viewing == null) {
      return fills.rateOn(limits);
    }
    return !limits.limitsRate() || viewing.playhead().grant().layers() > 0
        ? 0
        : demands.rateBeside(viewing, limits.link());
  }

  private BlockOption fromFill(MissingBlock missing, RunningFill fill) {
    int layers = Math.min(missing.preferred(), fill.layers());
    double arrival = fill.isLeadingIn() ? leadSeconds(missing) : 0;
    return new BlockOption(fill.way(), Source.ORIGIN, fill.route().name(), layers, arrival, 0);
  }

  private double leadSeconds(MissingBlock missing) {
    return fills.leadSeconds(missing.title(), missing.seek());
  }

  private double secondsUntilDue(MissingBlock missing) {
    return Duration.between(clock.instant(), missing.due()).toMillis() / 1e3;
  }
}
