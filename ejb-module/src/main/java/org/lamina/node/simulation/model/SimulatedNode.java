package org.lamina.node.simulation.model;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.adapter.api.Upstream;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.media.title.Validity;
import org.lamina.node.planner.Planner;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.link.OriginProfile;
import org.lamina.node.planner.snapshot.Effects;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicies;
import org.lamina.node.policy.Policy;

/** What the beans do around the planner: pass calls in, carry its effects out, and keep count. */
final class SimulatedNode {
  private static final String ORIGIN = "origin";
  private static final Upstream UPSTREAM =
      new Upstream(
          URI.create("rtsp://origin.invalid"), null, Upstream.Transport.TCP, Dialect.PLAIN);

  /** How long the adapter keeps an ended fill's memory. */
  private static final long LINGER = 30_000_000;

  final EventQueue events = new EventQueue();
  final Planner planner;
  final boolean layered;

  private final Map<String, SimulatedTitle> titles = new HashMap<>();
  private final Map<Long, SimulatedFill> byFill = new HashMap<>();
  private double deliveredBytes;
  private long writtenBytes;
  private long peakBytes;
  private int fills;
  private int active;

  SimulatedNode(Workload workload, Policy policy, ReplacementPolicies.Factory replacements) {
    layered = workload.layered();
    workload.titles().forEach(title -> titles.put(title.name(), title));
    Optional<OriginProfile> source = Optional.of(OriginProfile.unlimited(UPSTREAM, layered));
    planner = new Planner(policy, origin -> source, events.clock(), replacements);
  }

  /** Whether any viewer plays or any fill runs. */
  boolean isBusy() {
    return active > 0;
  }

  void tick() {
    planner.tick();
    for (boolean more = true; more; ) {
      more = planner.shrink();
    }
    carryOut();
  }

  void join(UUID viewing, SimulatedTitle title) {
    Description description = new Description("", new MediaTime(title.duration()), Validity.NONE);
    try {
      planner
          .viewings()
          .started(
              viewing, planner.lookups().described(nameOf(title), UPSTREAM, description), null);
    } catch (Refusal impossible) {
      throw new IllegalStateException(impossible);
    }
    active++;
  }

  BlockSource supply(BlockRequest request) {
    try {
      BlockSource supply = planner.viewings().supply(request);
      if (supply instanceof BlockSource.Waiting) {
        throw new IllegalStateException(
            "a viewing waits, though a simulated node has no peers and no limits");
      }
      carryOut();
      return supply;
    } catch (Refusal impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  void await(
      long fill, int block, BlockRequest request, Consumer<Optional<SimulatedBlock>> answer) {
    SimulatedFill running = byFill.get(fill);
    if (running == null) {
      events.soon(() -> answer.accept(Optional.empty()));
    } else {
      running.buffer.await(block, request, answer);
    }
  }

  void played(UUID viewing, SimulatedTitle title, PlayedPart part) {
    deliveredBytes += title.bytes(0, part.layers(), part.to().minus(part.from()).micros());
    planner.viewings().played(viewing, part);
  }

  void leave(UUID viewing) {
    active--;
    planner.viewings().ended(viewing);
    carryOut();
  }

  int layersOnDisk(Title title, int number) {
    CachedTitle cached = planner.index().ofEdition(title.edition());
    CachedBlock block = cached == null ? null : cached.timeline().block(number);
    return block == null ? 0 : block.playableLayers();
  }

  /** Offers a block, and returns the layers that were written. */
  List<Integer> store(long fill, Block block) {
    List<Integer> layers = planner.fills().reserveLayers(fill, block);
    if (!layers.isEmpty()) {
      planner.fills().written(fill, block, layers, true);
      layers.forEach(layer -> writtenBytes += block.bytes(layer));
      peakBytes = Math.max(peakBytes, planner.index().bytes());
    }
    return layers;
  }

  void ended(long fill, long bytes) {
    active--;
    planner.fills().ended(fill, new FillOutcome(FillOutcome.Kind.DONE, bytes, ""));
    events.at(events.now() + LINGER, () -> byFill.remove(fill));
    carryOut();
  }

  void carryOut() {
    Effects effects = planner.effects();
    for (FillOrder order : effects.starts()) {
      active++;
      fills++;
      byFill.put(
          order.id(),
          new SimulatedFill(this, order, requireNonNull(titles.get(order.title().name().path()))));
    }
    for (long fill : effects.stops()) {
      requireNonNull(byFill.get(fill)).stop();
    }
  }

  int blocksHeld() {
    return planner.index().titles(null).stream()
        .mapToInt(title -> title.timeline().blocks().size())
        .sum();
  }

  double cachedShare(SimulatedTitle title) {
    CachedTitle cached = planner.index().named(nameOf(title));
    return cached == null ? 0 : cached.bytes() / (double) title.bytes();
  }

  SimulationResult outcome(List<Double> cachedShares) {
    return new SimulationResult(
        planner.traffic().originBytes(),
        Math.round(deliveredBytes),
        writtenBytes,
        peakBytes,
        fills,
        cachedShares);
  }

  private static TitleName nameOf(SimulatedTitle title) {
    return new TitleName(ORIGIN, title.name());
  }
}
