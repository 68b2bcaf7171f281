package org.lamina.node.planner;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.lamina.media.block.Block;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Title;
import org.lamina.node.count.Subject.Cause;
import org.lamina.node.planner.catalog.CacheIndex;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.catalog.SetAsides;
import org.lamina.node.planner.edition.Editions;
import org.lamina.node.planner.edition.TitleInvalidator;
import org.lamina.node.planner.eviction.Evictor;
import org.lamina.node.planner.eviction.VictimChooser;
import org.lamina.node.planner.popularity.LayerWeights;
import org.lamina.node.planner.popularity.Popularity;
import org.lamina.node.planner.popularity.PopularityMeasure;
import org.lamina.node.planner.popularity.TitlePopularity;
import org.lamina.node.planner.prefetch.Preloads;
import org.lamina.node.planner.snapshot.Preload;
import org.lamina.node.planner.snapshot.Standing;
import org.lamina.node.planner.viewing.ActiveViewings;
import org.lamina.node.policy.Policy;

/** Takes the titles that are restored at start, and what an administrator does with titles. */
public record Titles(
    CacheIndex index,
    SetAsides setAsides,
    Popularity popularity,
    ActiveViewings viewings,
    VictimChooser victims,
    Evictor evictor,
    Preloads preloads,
    TitleInvalidator invalidator,
    Editions editions,
    Supplier<Policy> policy) {

  /** Takes in a title from the table, at start. */
  public CachedTitle restore(Title title) {
    return editions.add(title);
  }

  /** Takes in a segment found on disk, at start, unless it contradicts those before it. */
  public boolean restore(CachedTitle title, Block block, int layer) {
    CachedBlock known = title.timeline().block(block.number());
    if ((known == null || !known.block().equals(block)) && !title.timeline().fits(block)) {
      return false;
    }
    if (known == null) {
      title.averages().observe(block);
    }
    evictor.hold(title, block, layer);
    return true;
  }

  /** Takes in the memory of a title's {@link Standing}, at start. */
  public void restoreStanding(CachedTitle title, byte[] memory) throws IOException {
    popularity.load(title, memory);
    title.averages().widen(popularity.of(title).layers());
    victims.changed(title);
  }

  /** All has been taken in. A policy that goes by recency can now put it in order. */
  public void restored() {
    victims.restart();
  }

  /** Drops what is on disk of a title, pinned or not. */
  public void purge(CachedTitle title) {
    invalidator.purge(title, Cause.PURGED);
  }

  /** A pin belongs to a title's name, and so outlasts its editions. */
  public void pin(UUID id, boolean pinned) {
    evictor.setPinned(id, pinned);
  }

  /** Pins these titles, and unpins all others. */
  public void pinOnly(List<UUID> ids) {
    Set<UUID> kept = Set.copyOf(ids);
    index.pinned().stream().filter(id -> !kept.contains(id)).forEach(id -> pin(id, false));
    ids.forEach(id -> pin(id, true));
  }

  public boolean isPinned(CachedTitle title) {
    return index.isPinned(title.id());
  }

  /** The bytes on disk that no policy may evict. */
  public long pinnedBytes() {
    return index.pinnedBytes();
  }

  /**
   * Orders a title's start, or all of it, in place of any earlier order. That counts as a viewing
   * to come.
   */
  public void preload(CachedTitle title, MediaTime until, boolean offPeak) {
    editions.used(title);
    popularity.expect(title);
    victims.useChanged(title);
    preloads.restore(title, until, offPeak, Preload.State.WAITING, "");
    preloads.pursue(title);
  }

  public List<Standing.Layer> popularity(CachedTitle title) {
    TitlePopularity watched = popularity.of(title);
    LayerWeights weights = LayerWeights.parse(policy.get().layerWeights()).orElseThrow();
    PopularityMeasure chosen = PopularityMeasure.named(policy.get().popularity(), weights);
    int locked = viewings.lockedLayers(title);
    return IntStream.range(0, title.layers())
        .mapToObj(
            layer ->
                new Standing.Layer(
                    layer,
                    chosen.of(watched, layer),
                    PopularityMeasure.weightedHit().of(watched, layer),
                    PopularityMeasure.layerWeighted(weights).of(watched, layer),
                    layer < locked))
        .toList();
  }

  public Standing standing(CachedTitle title) {
    return new Standing(
        title.id(), popularity(title), ByteBuffer.wrap(popularity.of(title).save()));
  }
}
