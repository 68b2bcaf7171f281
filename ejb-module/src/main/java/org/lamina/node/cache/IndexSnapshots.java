package org.lamina.node.cache;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.time.MediaTime;
import org.lamina.node.planner.Planner;
import org.lamina.node.planner.Titles;
import org.lamina.node.planner.index.CachedBlock;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.snapshot.CacheUsage;
import org.lamina.node.planner.snapshot.HeldBlock;
import org.lamina.node.planner.snapshot.HeldTitle;
import org.lamina.node.planner.snapshot.TitleSummary;
import org.lamina.node.planner.strategy.prefetch.Spectrum;

/** Copies of the index's state that are safe to use outside the planner's lock. */
final class IndexSnapshots {
  private IndexSnapshots() {}

  static TitleSummary summary(Titles titles, CachedTitle title) {
    List<TitleSummary.Layer> layers =
        titles.popularity(title).stream()
            .map(
                row ->
                    new TitleSummary.Layer(
                        row.layer(),
                        title.bytes(row.layer()),
                        row.popularity(),
                        row.locked(),
                        spans(title, cached -> has(cached, row.layer()))))
            .toList();
    int[] heights = title.heights();
    return new TitleSummary(
        title.id(),
        title.name(),
        title.duration(),
        title.bytes(),
        titles.isPinned(title),
        Spectrum.of(heights),
        Spectrum.meanQuality(heights),
        layers,
        spans(title, CachedBlock::isWhole));
  }

  static CacheUsage usage(Planner planner) {
    return new CacheUsage(
        planner.index().bytes(),
        planner.titles().pinnedBytes(),
        planner.policy().cacheBytes(),
        planner.originBytes(),
        planner.halfLifeSeconds());
  }

  /**
   * @param numbers the blocks to include, or null for all
   */
  static HeldTitle held(CachedTitle title, @Nullable Set<Integer> numbers) {
    Stream<CachedBlock> blocks =
        numbers == null
            ? title.blocks().stream()
            : numbers.stream().sorted().flatMap(number -> Stream.ofNullable(title.block(number)));
    return new HeldTitle(
        title.id(),
        title.title(),
        blocks
            .map(
                cached ->
                    new HeldBlock(
                        cached.block(),
                        cached.heldLayers(),
                        cached.isOutgrown() || cached.hasRecentHole()))
            .toList());
  }

  /** A layer in which a block has no frame is no hole, as long as those below it are there. */
  private static boolean has(CachedBlock cached, int layer) {
    return cached.holds(layer) || cached.hasLayers(layer + 1);
  }

  private static List<TitleSummary.Span> spans(CachedTitle title, Predicate<CachedBlock> counts) {
    Deque<TitleSummary.Span> spans = new ArrayDeque<>();
    for (CachedBlock cached : title.blocks()) {
      if (counts.test(cached)) {
        MediaTime start = cached.block().start().time();
        boolean continues = !spans.isEmpty() && spans.getLast().to().isNear(start);
        spans.add(
            new TitleSummary.Span(
                continues ? spans.removeLast().from() : start, cached.block().end().time()));
      }
    }
    return List.copyOf(spans);
  }
}
