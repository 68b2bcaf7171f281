package org.lamina.adapter.delivery.hls;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.concurrent.CompletableFuture;

/**
 * Asks again for the blocks of one request whose fills break off. A sound origin's fill does that
 * too, at each gap or early end that a second fill has to confirm.
 */
final class Restarts {
  /** A block that breaks off this often with nothing new will not come. */
  private static final int MAX_IN_VAIN = 4;

  private final ViewingBlocks source;
  private final boolean live;
  private long furthestStart = Long.MIN_VALUE;
  private int furthestFrames;
  private int inVain;

  Restarts(ViewingBlocks source, boolean live) {
    this.source = source;
    this.live = live;
  }

  /** Takes over the hold on a broken block, and gives one on the same from another source. */
  CompletableFuture<SharedBlock> again(SharedBlock broken, int layers) {
    int frames = broken.frames().size();
    if (broken.start() > furthestStart || frames > furthestFrames) {
      furthestStart = Math.max(furthestStart, broken.start());
      furthestFrames = frames;
      inVain = 0;
    }
    CompletableFuture<SharedBlock> block =
        live || ++inVain > MAX_IN_VAIN
            ? failedFuture(broken.breakCause())
            : source.again(broken, layers);
    broken.release();
    return block;
  }

  boolean hasBeenUsed() {
    return inVain > 0;
  }
}
