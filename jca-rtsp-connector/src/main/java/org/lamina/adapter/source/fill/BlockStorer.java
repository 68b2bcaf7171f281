package org.lamina.adapter.source.fill;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.channel.EventLoop;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillListener;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.ReceivedBlocks;
import org.lamina.media.block.Block;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.segment.LayeredBlock;

/**
 * Splits fills' complete blocks into layers and offers them to the beans, which store the layers
 * that they want during the call. Safe on any thread.
 */
final class BlockStorer {
  private static final Logger LOG = Logger.getLogger(BlockStorer.class.getName());

  /**
   * Larger blocks go to the disk one at a time. Many that end together, as the long GOPs of viewers
   * who came together do, would take every worker and both cores of a small machine from the
   * viewings and the collector.
   */
  private static final int LARGE_BYTES = 8 << 20;

  private final FillListener beans;
  private final ReceivedBlocks offered;
  private CompletableFuture<?> lastLarge = completedFuture(true);

  BlockStorer(FillListener beans, ReceivedBlocks offered) {
    this.beans = beans;
    this.offered = offered;
  }

  /**
   * Completes on the fill's loop, with whether all of the block is on disk.
   *
   * @param calls runs the fill's calls to the beans in order
   */
  CompletableFuture<Boolean> offer(
      long fill,
      Tracks tracks,
      BlockFrames block,
      Supplier<LayeredBlock> layers,
      Executor calls,
      EventLoop loop) {
    Supplier<CompletableFuture<Boolean>> write =
        () ->
            Async.on(calls, () -> offerNow(fill, tracks, block, layers.get()))
                .handleAsync(BlockStorer::succeeded, loop);
    return block.bytes() > LARGE_BYTES ? inTurn(loop, write) : write.get();
  }

  /** Begins a write on a loop once the large ones before it are over, however they have ended. */
  private synchronized CompletableFuture<Boolean> inTurn(
      EventLoop loop, Supplier<CompletableFuture<Boolean>> write) {
    CompletableFuture<Boolean> mine =
        lastLarge.handle((before, failure) -> true).thenComposeAsync(free -> write.get(), loop);
    lastLarge = mine;
    return mine;
  }

  private static boolean succeeded(@Nullable Boolean stored, @Nullable Throwable failure) {
    if (failure != null) {
      LOG.log(Level.SEVERE, "a block could not be offered", failure);
    }
    return Boolean.TRUE.equals(stored);
  }

  private boolean offerNow(long fill, Tracks tracks, BlockFrames frames, LayeredBlock layered) {
    Block block = layered.block();
    offered.put(fill, block, layered.layers());
    boolean stored;
    try {
      beans.blockFilled(fill, block);
    } finally {
      stored = offered.remove(fill);
    }
    if (UndeclaredHoles.existIn(tracks, frames)) {
      beans.blockHasAHole(block.id());
    }
    return stored;
  }
}
