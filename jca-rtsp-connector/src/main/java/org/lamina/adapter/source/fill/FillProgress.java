package org.lamina.adapter.source.fill;

import io.netty.channel.EventLoop;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.api.RtspListener;
import org.lamina.adapter.api.Trouble;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.time.Landmark;
import org.lamina.media.timeline.TimestampLeap;
import org.lamina.media.title.Caching;

/** Tells the beans of one fill, in order and off its loop. */
final class FillProgress {
  private final FillOrder order;
  private final FillSessions sessions;
  private final EventLoop loop;
  private final Executor calls;
  private final RtspListener beans;
  private final LargeWrites largeWrites;

  FillProgress(
      FillOrder order,
      FillSessions sessions,
      EventLoop loop,
      Executor calls,
      RtspListener beans,
      LargeWrites largeWrites) {
    this.largeWrites = largeWrites;
    this.order = order;
    this.sessions = sessions;
    this.loop = loop;
    this.calls = calls;
    this.beans = beans;
  }

  /** Goes on once the beans have heard, since they may stop the fill or clear the link for it. */
  void described(Runnable then) {
    long stated = sessions.media().statedBitsPerSecond();
    tell(() -> beans.fillDescribed(order.id(), stated), then);
  }

  void allowed(Caching caching) {
    calls.execute(() -> beans.fillAllowed(order.id(), caching));
  }

  void measure() {
    FillTraffic transit = sessions.transit();
    calls.execute(() -> beans.fillMeasured(order.id(), transit));
  }

  void reached(Landmark blockStart) {
    measure();
    calls.execute(() -> beans.fillReached(order.id(), blockStart));
  }

  void held() {
    calls.execute(() -> beans.blockHeld(order.id()));
  }

  void spoilt(Landmark blockStart) {
    calls.execute(() -> beans.blockSpoilt(order.id(), blockStart));
  }

  void leapt(TimestampLeap leap) {
    calls.execute(() -> beans.fillLeapt(order.id(), leap.from(), leap.to()));
  }

  void troubled(Trouble.Kind kind, String cause) {
    calls.execute(() -> beans.troubled(order.title().name(), new Trouble(kind, cause)));
  }

  /**
   * Completes on the loop, with whether all of the block is on disk.
   *
   * @param present takes the offer for the length of the call, and then null
   */
  CompletableFuture<Boolean> offer(
      Tracks tracks, BlockFrames block, Consumer<@Nullable BlockOffer> present) {
    Supplier<CompletableFuture<Boolean>> write =
        () -> {
          var written = new AtomicBoolean();
          CompletableFuture<Boolean> done = new CompletableFuture<>();
          tell(
              () -> written.set(offerNow(new BlockOffer(order.title(), tracks, block), present)),
              () -> done.complete(written.get()));
          return done;
        };
    return block.bytes() > LargeWrites.BYTES ? largeWrites.inTurn(loop, write) : write.get();
  }

  private boolean offerNow(BlockOffer offer, Consumer<@Nullable BlockOffer> present) {
    present.accept(offer);
    try {
      beans.blockFilled(order.id(), offer.block());
    } finally {
      present.accept(null);
    }
    if (offer.hasAHole()) {
      beans.blockHasAHole(offer.block().id());
    }
    return offer.isAllWritten();
  }

  void ended(FillOutcome outcome) {
    measure();
    calls.execute(() -> beans.fillEnded(order.id(), outcome));
  }

  private void tell(Runnable call, Runnable then) {
    calls.execute(
        () -> {
          try {
            call.run();
          } finally {
            loop.execute(then);
          }
        });
  }
}
