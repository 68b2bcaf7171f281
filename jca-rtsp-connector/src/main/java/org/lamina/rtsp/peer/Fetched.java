package org.lamina.rtsp.peer;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.lamina.rtsp.api.Block;
import org.lamina.rtsp.media.Footage;
import org.lamina.rtsp.media.Layering;
import org.lamina.rtsp.store.SegmentFolder;

/**
 * The blocks that have come from peers, until the beans release them. Viewings play from here those
 * that are not stored.
 */
public final class Fetched {
  private record Held(Block block, List<List<Layering.Entry>> layers) {}

  private final Map<Long, Held> byFetch = new ConcurrentHashMap<>();

  /** Empty once it has been released. */
  public Optional<Footage> footage(long fetch) {
    return Optional.ofNullable(byFetch.get(fetch))
        .map(
            held ->
                new Footage(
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
