package org.lamina.node.simulation.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.lamina.media.block.Block;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicy;
import org.lamina.node.planner.strategy.replacement.Victim;

/**
 * Belady's rule (1966) on segments, with admission: what is next played latest goes, or is not
 * stored. It knows nothing of lead-ins or prefetches, so from a stock origin it is no bound.
 */
final class Clairvoyant implements ReplacementPolicy {
  private static final long NEVER = Long.MAX_VALUE;

  private record Use(long at, Play play) {}

  /** One block's plays to come, and its place among the victims while it is on disk. */
  private static final class FuturePlays {
    final int order;
    final List<Use> uses = new ArrayList<>();
    @Nullable CachedTitle title;
    @Nullable CachedBlock cached;
    long topLayerNeeded;

    FuturePlays(int order) {
      this.order = order;
    }

    long nextUse(int layer) {
      for (Use use : uses) {
        if (use.play().layers() > layer) {
          return use.at();
        }
      }
      return NEVER;
    }
  }

  /** By title's name and block number. */
  private final Map<String, Map<Integer, FuturePlays>> futures = new HashMap<>();

  private final NavigableSet<FuturePlays> onDisk =
      new TreeSet<>(
          Comparator.<FuturePlays>comparingLong(future -> future.topLayerNeeded)
              .thenComparingInt(future -> future.order));

  Clairvoyant(Workload workload) {
    int order = 0;
    for (SimulatedTitle title : workload.titles()) {
      Map<Integer, FuturePlays> ofTitle = new HashMap<>();
      for (int block = 0; block < title.blocks(); block++) {
        ofTitle.put(title.number(block), new FuturePlays(order++));
      }
      futures.put(title.name(), ofTitle);
    }
    for (PlannedViewing viewing : workload.viewings()) {
      for (int i = 0; i < viewing.plays().size(); i++) {
        Play play = viewing.plays().get(i);
        foresee(viewing.title(), play, i > 0 && play.continues(viewing.plays().get(i - 1)));
      }
    }
    for (Map<Integer, FuturePlays> ofTitle : futures.values()) {
      ofTitle.values().forEach(future -> future.uses.sort(Comparator.comparingLong(Use::at)));
    }
  }

  /** A viewing has been given a block. */
  void supplied(Play play, SimulatedTitle title, int block) {
    if (title.start(block) >= play.to()) {
      return;
    }
    FuturePlays future = future(title.name(), title.number(block));
    onDisk.remove(future);
    future.uses.remove(use(title, play, block));
    rank(future);
  }

  @Override
  public @Nullable Victim victim() {
    if (onDisk.isEmpty()) {
      return null;
    }
    FuturePlays future = onDisk.last();
    CachedBlock block = requireNonNull(future.cached);
    int from = block.topLayer();
    while (from > 0 && future.nextUse(from - 1) == future.topLayerNeeded) {
      from--;
    }
    return Victim.of(requireNonNull(future.title), block, from, -(double) future.topLayerNeeded);
  }

  @Override
  public int layersWorth(CachedTitle title, Block block, int layers, Victim victim) {
    FuturePlays future = future(title.name().path(), block.number());
    int worthwhile = layers;
    while (worthwhile > 0 && -(double) future.nextUse(worthwhile - 1) <= victim.worth()) {
      worthwhile--;
    }
    return worthwhile;
  }

  @Override
  public void changed(CachedTitle title, CachedBlock block) {
    FuturePlays future = future(title.name().path(), block.number());
    onDisk.remove(future);
    future.title = title;
    future.cached = block.isEmpty() ? null : block;
    rank(future);
  }

  /** A title is removed only once its blocks have gone, since a simulated node has no pins. */
  @Override
  public void removed(CachedTitle title) {}

  /**
   * @param continuing whether the block in which the play begins is already in the viewer's hands
   */
  private void foresee(SimulatedTitle title, Play play, boolean continuing) {
    int block = title.blockAt(play.from());
    block += continuing && title.start(block) < play.from() ? 1 : 0;
    for (; block < title.blocks() && title.start(block) < play.to(); block++) {
      future(title.name(), title.number(block)).uses.add(use(title, play, block));
    }
  }

  private static Use use(SimulatedTitle title, Play play, int block) {
    return new Use(play.at() + Math.max(0, title.start(block) - play.from()), play);
  }

  private void rank(FuturePlays future) {
    if (future.cached != null) {
      future.topLayerNeeded = future.nextUse(future.cached.topLayer());
      onDisk.add(future);
    }
  }

  private FuturePlays future(String title, int number) {
    return requireNonNull(requireNonNull(futures.get(title)).get(number));
  }
}
