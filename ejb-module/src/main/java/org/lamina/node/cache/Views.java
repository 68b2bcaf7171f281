package org.lamina.node.cache;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.node.index.CachedBlock;
import org.lamina.node.index.CachedTitle;
import org.lamina.node.plan.Titles;
import org.lamina.node.view.HeldBlock;
import org.lamina.node.view.HeldTitle;
import org.lamina.node.view.TitleSummary;
import org.lamina.rtsp.api.MediaTime;

/** Copies of the index's state that are safe to use outside the planner's lock. */
final class Views {
  private Views() {}

  static TitleSummary summary(Titles titles, CachedTitle title) {
    List<TitleSummary.Layer> layers =
        titles.popularity(title).stream()
            .map(
                row ->
                    new TitleSummary.Layer(row.layer(), title.bytes(row.layer()), row.popularity()))
            .toList();
    return new TitleSummary(
        title.id(), title.name(), title.duration(), title.bytes(), layers, spans(title));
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
        blocks.map(cached -> new HeldBlock(cached.block(), cached.heldLayers())).toList());
  }

  private static List<TitleSummary.Span> spans(CachedTitle title) {
    Deque<TitleSummary.Span> spans = new ArrayDeque<>();
    for (CachedBlock cached : title.blocks()) {
      if (cached.isWhole()) {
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
