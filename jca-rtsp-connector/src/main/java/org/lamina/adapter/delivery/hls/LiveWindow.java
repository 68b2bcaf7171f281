package org.lamina.adapter.delivery.hls;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.hls.LivePlan;
import org.lamina.media.hls.MediaPlaylist;
import org.lamina.media.hls.Rendition;

/**
 * Follows a live source for one viewing, and lists its latest segments. Used only by the tasks of
 * the viewing's executor.
 */
final class LiveWindow {
  private static final long GATHER_MILLIS = 200;

  /**
   * Players start this far from the end (RFC 8216 section 6.3.3); Chromium's own takes no fewer.
   */
  private static final int FIRST_SEGMENTS = 3;

  private final ViewingBlocks source;
  private final LivePlan plan;
  private final int layers;
  private final CompletableFuture<Boolean> ready = new CompletableFuture<>();
  private final Consumer<Refusal> failed;
  private boolean ended;

  LiveWindow(ViewingBlocks source, LivePlan plan, int layers, Consumer<Refusal> failed) {
    this.source = source;
    this.plan = plan;
    this.layers = layers;
    this.failed = failed;
  }

  /** Goes on from a frame of a block. The viewing's blocks hold it, and no packet is read here. */
  void follow(SharedBlock block, int from) {
    if (ready.isCompletedExceptionally() || ended) {
      return;
    }
    BlockFrames.State state = block.frames().state();
    List<Frame> frames = block.frames().frames();
    frames.subList(from, frames.size()).forEach(plan::accept);
    source.releaseBefore(plan.earliest().time());
    switch (state) {
      case GROWING ->
          source.whenPast(block, frames.size(), GATHER_MILLIS, () -> follow(block, frames.size()));
      case COMPLETE ->
          Async.then(
              source.after(block, layers),
              Runnable::run,
              next -> {
                follow(next, 0);
                next.release();
              },
              failed);
      case BROKEN -> failed.accept(block.breakCause());
      case LAST -> {
        plan.finish();
        ended = true;
      }
    }
    if (ended || plan.listed().size() >= FIRST_SEGMENTS) {
      ready.complete(true);
    }
  }

  CompletableFuture<MediaPlaylist> playlist(Rendition rendition, String query) {
    return ready.thenApply(
        listed ->
            new MediaPlaylist(
                rendition,
                query,
                plan.listed(),
                plan.targetSeconds(),
                plan.sequence(),
                ended ? MediaPlaylist.Type.ENDED : MediaPlaylist.Type.SLIDING));
  }

  void close(Refusal cause) {
    ended = true;
    ready.completeExceptionally(cause);
  }
}
