package org.lamina.media.hls;

import java.util.List;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockOutline;
import org.lamina.media.time.MediaTime;

/**
 * What is known of a title's blocks without a fill, in order.
 *
 * @param outlined all of them by its file's tables, or none
 */
public record KnownBlocks(List<Block> cached, List<BlockOutline> outlined) {
  /** Whether some blocks reach from a title's start to its end without a gap. */
  public static boolean areAll(List<Block> blocks) {
    for (int i = 0; i < blocks.size(); i++) {
      if (!blocks
          .get(i)
          .start()
          .time()
          .isNear(i == 0 ? MediaTime.ZERO : blocks.get(i - 1).end().time())) {
        return false;
      }
    }
    return !blocks.isEmpty() && blocks.get(blocks.size() - 1).last();
  }

  /** Whether the first block is not cached, and some later one is. */
  public boolean cachedOnlyLater() {
    return !cached.isEmpty() && cached.get(0).start().time().micros() > 0;
  }
}
