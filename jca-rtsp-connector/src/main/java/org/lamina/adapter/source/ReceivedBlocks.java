package org.lamina.adapter.source;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.media.block.Block;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.layering.Layering;

/**
 * Whole blocks in memory, split into layers, while the beans decide which layers to store. Each
 * stands under the id of the fill or the peer fetch that brought it. Safe on any thread.
 */
public final class ReceivedBlocks {
  private record Received(Block block, List<List<Layering.Entry>> layers, Set<Integer> written) {}

  private final SegmentFolder folder;
  private final Map<Long, Received> byOrder = new ConcurrentHashMap<>();

  public ReceivedBlocks(SegmentFolder folder) {
    this.folder = folder;
  }

  /** Takes a block with its lowest layers, in place of any earlier block of the order. */
  public void put(long order, Block block, List<List<Layering.Entry>> layers) {
    byOrder.put(order, new Received(block, layers, ConcurrentHashMap.newKeySet()));
  }

  /** Empty once the block has been removed. */
  public Optional<Block> block(long order) {
    return Optional.ofNullable(byOrder.get(order)).map(Received::block);
  }

  /** The frames in sending order; empty once the block has been removed. */
  public Optional<BlockFrames> frames(long order) {
    return Optional.ofNullable(byOrder.get(order))
        .map(held -> Layering.merge(held.block(), held.layers()));
  }

  /** Writes segment files, and waits for the disk. */
  public void store(long order, List<Integer> layers) throws IOException {
    Received held = byOrder.get(order);
    if (held == null) {
      throw new IOException("the block of order " + order + " has left memory");
    }
    for (int layer : layers) {
      folder.write(held.block(), layer, held.layers().get(layer));
      held.written().add(layer);
    }
  }

  /** Lets a block leave memory, and says whether every layer that has frames was stored. */
  public boolean remove(long order) {
    Received held = byOrder.remove(order);
    return held != null
        && IntStream.range(0, held.layers().size())
            .allMatch(
                layer -> held.layers().get(layer).isEmpty() || held.written().contains(layer));
  }
}
