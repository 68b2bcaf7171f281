package org.lamina.adapter.delivery.hls;

import java.util.concurrent.CompletableFuture;
import org.lamina.media.hls.Survey;

/** Waits for a title's first GOPs, which tell its format, its rates and where to cut it. */
final class FirstBlock {
  /** A live source's segments are cut as they come, so it is not worth a long wait. */
  private static final long LIVE_MILLIS = 4500;

  private static final long GATHER_MILLIS = 20;

  private FirstBlock() {}

  /** A hold on the block once its pictures have all come, or have taken too long. */
  static CompletableFuture<SharedBlock> await(ViewingBlocks source, int layers, boolean live) {
    return source
        .first(layers)
        .thenCompose(
            block -> {
              var result = new CompletableFuture<SharedBlock>();
              look(
                  source,
                  block,
                  System.nanoTime() + 1000 * (live ? 1000 * LIVE_MILLIS : Survey.MAX_STEP),
                  result);
              return result;
            });
  }

  private static void look(
      ViewingBlocks source,
      SharedBlock block,
      long deadline,
      CompletableFuture<SharedBlock> result) {
    int seen = block.frames().size();
    if (block.isBroken()) {
      block.release();
      result.completeExceptionally(block.breakCause());
    } else if (block.frames().end() != null || System.nanoTime() - deadline > 0) {
      result.complete(block);
    } else {
      source.whenPast(block, seen, GATHER_MILLIS, () -> look(source, block, deadline, result));
    }
  }
}
