package org.lamina.media.outline;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.UUID;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;
import org.lamina.media.segment.Segment;

/** The wanted segments that the cache has of the blocks round a reading. Each is sought once. */
final class CachedLayers {
  private final UUID edition;
  private final int layers;
  private final MovieBlocks.Cache cache;
  private final NavigableMap<Integer, List<Segment>> byBlock = new TreeMap<>();

  CachedLayers(UUID edition, int layers, MovieBlocks.Cache cache) {
    this.edition = edition;
    this.layers = layers;
    this.cache = cache;
  }

  List<Segment> of(int block) {
    return byBlock.computeIfAbsent(block, this::find);
  }

  void forgetBefore(int block) {
    byBlock.headMap(block).clear();
    cache.releaseBefore(block);
  }

  private List<Segment> find(int block) {
    List<Segment> found = new ArrayList<>();
    for (int layer = 0; layer < layers; layer++) {
      cache.find(new SegmentId(new BlockId(edition, block), layer)).ifPresent(found::add);
    }
    return found;
  }
}
