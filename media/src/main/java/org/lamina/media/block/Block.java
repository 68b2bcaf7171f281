package org.lamina.media.block;

import java.util.List;
import org.lamina.media.time.Landmark;

/**
 * A whole block as a fill saw it, whichever of its segments are on disk.
 *
 * @param start its first key frame; {@link Landmark#START} for a title's first block
 * @param end the start of the next block, or the title's end
 * @param last whether the title ends with it
 * @param layerBytes the size of each layer's segment file; 0 where the block has no such frames
 */
public record Block(BlockId id, Landmark start, Landmark end, boolean last, List<Long> layerBytes) {
  public Block {
    layerBytes = List.copyOf(layerBytes);
  }

  public int number() {
    return id.number();
  }

  public int layers() {
    return layerBytes.size();
  }

  public long bytes(int layer) {
    return layerBytes.get(layer);
  }

  public SegmentId segment(int layer) {
    return new SegmentId(id, layer);
  }
}
