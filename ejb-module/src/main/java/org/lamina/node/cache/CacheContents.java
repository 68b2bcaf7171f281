package org.lamina.node.cache;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.Planner;
import org.lamina.node.planner.Titles;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.snapshot.BlockRun;
import org.lamina.node.planner.snapshot.CacheUsage;
import org.lamina.node.planner.snapshot.Page;
import org.lamina.node.planner.snapshot.TitleSummary;
import org.lamina.node.planner.strategy.prefetch.Spectrum;

/** What this member has on disk now, as copies that are safe to use outside the planner's lock. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class CacheContents {
  @EJB private CacheBean cache;

  /** A page of one origin's titles, or of all titles, in order of name. */
  public Page<TitleSummary> titles(@Nullable String origin, int offset, int limit) {
    // Only each title's summary takes the planner's lock; counting and skipping do not.
    Collection<CachedTitle> all = cache.planner().ask(planner -> planner.index().titles(origin));
    return new Page<>(
        all.stream()
            .skip(offset)
            .limit(limit)
            .flatMap(title -> title(title.id()).stream())
            .toList(),
        all.size());
  }

  public Optional<TitleSummary> title(UUID id) {
    return cache
        .planner()
        .ask(
            planner ->
                Optional.ofNullable(planner.index().withId(id))
                    .map(title -> summary(planner.titles(), title)));
  }

  public CacheUsage usage() {
    return cache.planner().ask(CacheContents::usage);
  }

  private static CacheUsage usage(Planner planner) {
    return new CacheUsage(
        planner.index().bytes(),
        planner.titles().pinnedBytes(),
        planner.policy().cacheBytes(),
        planner.traffic().originBytes(),
        planner.status().halfLifeSeconds());
  }

  private static TitleSummary summary(Titles titles, CachedTitle title) {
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
    // A last slot that the title barely reaches into is left out.
    List<BlockRun> heights =
        title
            .timeline()
            .runs(
                0,
                (int)
                    Math.max(1, Math.round(title.duration().seconds() / SlotGrid.STEP.seconds())));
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

  /** A layer in which a block has no frame is no hole, as long as those below it are there. */
  private static boolean has(CachedBlock cached, int layer) {
    return cached.holds(layer) || cached.hasLayers(layer + 1);
  }

  private static List<TitleSummary.Span> spans(CachedTitle title, Predicate<CachedBlock> counts) {
    Deque<TitleSummary.Span> spans = new ArrayDeque<>();
    for (CachedBlock cached : title.timeline().blocks()) {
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
