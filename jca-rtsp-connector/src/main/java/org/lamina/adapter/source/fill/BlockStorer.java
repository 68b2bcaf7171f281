package org.lamina.adapter.source.fill;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.channel.EventLoop;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillListener;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.ReceivedBlocks;
import org.lamina.media.block.Block;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.segment.LayeredBlock;

/**
 * Splits one fill's complete blocks into layers and offers them to the beans, which store the
 * layers that they want during the call. Used on the fill's event loop.
 */
final class BlockStorer {
  private static final Logger LOG = Logger.getLogger(BlockStorer.class.getName());

  /** With more blocks waiting for the disk, the source is not read. */
  private static final int MAX_WAITING = 4;

  private final FillOrder order;
  private final Tracks tracks;
  private final EventLoop loop;
  private final Executor calls;
  private final FillListener beans;
  private final ReceivedBlocks offered;
  private final LargeWrites largeWrites;
  private CompletableFuture<?> offers = completedFuture(true);
  private int waiting;

  /**
   * @param calls runs the fill's calls to the beans in order
   */
  BlockStorer(
      FillOrder order,
      Tracks tracks,
      EventLoop loop,
      Executor calls,
      FillListener beans,
      ReceivedBlocks offered,
      LargeWrites largeWrites) {
    this.order = order;
    this.tracks = tracks;
    this.loop = loop;
    this.calls = calls;
    this.beans = beans;
    this.offered = offered;
    this.largeWrites = largeWrites;
  }

  /** Tells {@code done} on the loop whether all of the block is on disk. */
  void offer(BlockFrames block, Supplier<LayeredBlock> layers, Consumer<Boolean> done) {
    waiting++;
    Supplier<CompletableFuture<Boolean>> write =
        () ->
            Async.on(calls, () -> offerNow(block, layers.get()))
                .handleAsync(BlockStorer::succeeded, loop);
    CompletableFuture<Boolean> stored =
        block.bytes() > LargeWrites.BYTES ? largeWrites.inTurn(loop, write) : write.get();
    offers =
        CompletableFuture.allOf(
            offers,
            stored.thenAccept(
                all -> {
                  waiting--;
                  done.accept(all);
                }));
  }

  /** Whether the source should wait for the disk. */
  boolean isBehind() {
    return waiting > MAX_WAITING;
  }

  /** Completes when the beans have had every block so far. */
  CompletableFuture<?> allOffered() {
    return offers;
  }

  private static boolean succeeded(@Nullable Boolean stored, @Nullable Throwable failure) {
    if (failure != null) {
      LOG.log(Level.SEVERE, "a block could not be offered", failure);
    }
    return Boolean.TRUE.equals(stored);
  }

  private boolean offerNow(BlockFrames frames, LayeredBlock layered) {
    Block block = layered.block();
    offered.put(order.id(), block, layered.layers());
    boolean stored;
    try {
      beans.blockFilled(order.id(), block);
    } finally {
      stored = offered.remove(order.id());
    }
    if (UndeclaredHoles.existIn(tracks, frames)) {
      beans.blockHasAHole(block.id());
    }
    return stored;
  }
}
