package org.lamina.adapter.delivery.hls;

import java.util.concurrent.CompletableFuture;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.hls.Survey;

/** Waits for a title's first GOPs, which tell its format, its rates and where to cut it. */
final class FirstBlock {
  /** A live source's segments are cut as they come, so it is not worth a long wait. */
  private static final long LIVE_MILLIS = 4500;

  private static final long GATHER_MILLIS = 20;

  private final ViewingBlocks source;
  private final int layers;
  private final long patienceNanos;
  private final Restarts restarts;
  private final CompletableFuture<SharedBlock> result = new CompletableFuture<>();

  private FirstBlock(ViewingBlocks source, int layers, boolean live) {
    this.source = source;
    this.layers = layers;
    patienceNanos = 1000 * (live ? 1000 * LIVE_MILLIS : Survey.MAX_STEP);
    restarts = new Restarts(source, live);
  }

  /** A hold on the block once its pictures have all come, or have taken too long. */
  static CompletableFuture<SharedBlock> await(ViewingBlocks source, int layers, boolean live) {
    var first = new FirstBlock(source, layers, live);
    first.take(source.first(layers));
    return first.result;
  }

  private void take(CompletableFuture<SharedBlock> read) {
    Async.then(
        read,
        Runnable::run,
        block -> look(block, System.nanoTime() + patienceNanos),
        result::completeExceptionally);
  }

  private void look(SharedBlock block, long deadline) {
    int seen = block.frames().size();
    if (block.isBroken()) {
      take(restarts.again(block, layers));
    } else if (block.frames().end() != null || System.nanoTime() - deadline > 0) {
      result.complete(block);
    } else {
      source.whenPast(block, seen, GATHER_MILLIS, () -> look(block, deadline));
    }
  }
}
