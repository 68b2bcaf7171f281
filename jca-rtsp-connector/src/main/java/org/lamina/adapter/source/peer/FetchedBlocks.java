package org.lamina.adapter.source.peer;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.media.block.Block;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.layering.Layering;

/**
 * The blocks that have come from peers, until the beans release them. Viewings play from here those
 * that are not stored.
 */
public final class FetchedBlocks {
  private record Held(Block block, List<List<Layering.Entry>> layers) {}

  private final Map<Long, Held> byFetch = new ConcurrentHashMap<>();

  /** Empty once it has been released. */
  public Optional<BlockFrames> footage(long fetch) {
    return Optional.ofNullable(byFetch.get(fetch))
        .map(
            held ->
                new BlockFrames(
                    held.block(),
                    Layering.merge(held.layers().stream().flatMap(List::stream).toList())));
  }

  void put(long fetch, Block block, List<List<Layering.Entry>> layers) {
    byFetch.put(fetch, new Held(block, layers));
  }

  void store(long fetch, List<Integer> layers, SegmentFolder folder) throws IOException {
    Held held = byFetch.get(fetch);
    if (held == null) {
      throw new IOException("fetch " + fetch + " has been released");
    }
    for (int layer : layers) {
      folder.write(held.block(), layer, held.layers().get(layer));
    }
  }

  void release(long fetch) {
    byFetch.remove(fetch);
  }
}
