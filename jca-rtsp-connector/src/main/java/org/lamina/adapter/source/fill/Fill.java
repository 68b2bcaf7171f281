package org.lamina.adapter.source.fill;

import io.netty.channel.EventLoop;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.FillListener;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.FillSink;
import org.lamina.adapter.source.Source;
import org.lamina.adapter.source.Transfer;
import org.lamina.adapter.store.FillMemory;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.segment.LayeredBlock;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.TimestampLeap;
import org.lamina.media.title.Caching;

/**
 * One transfer into the cache, from any source. It buffers the transfer's blocks for viewings, has
 * the complete ones stored, and ends once. It lives on one event loop.
 */
final class Fill implements FillSink {
  private static final int MEASURE_MILLIS = 500;

  /** With more blocks waiting for the disk, the source is not read. */
  private static final int MAX_WAITING = 4;

  private final FillOrder order;
  private final Tracks tracks;
  private final EventLoop loop;
  private final FillMemory memory;
  private final Executor calls;
  private final FillListener beans;
  private final BlockStorer storer;
  private final FillBuffer buffer;
  private final Transfer transfer;
  private final CompletableFuture<Boolean> released = new CompletableFuture<>();
  private volatile @Nullable Caching caching;

  /** How the title has changed at its origin; empty if it has not. */
  private String change = "";

  /** Completes when the beans have had every block so far. */
  private CompletableFuture<?> offers = CompletableFuture.completedFuture(true);

  private int waiting;
  private boolean stopping;
  private boolean over;

  /**
   * @param calls runs the fill's calls to the beans in order, off its event loop
   */
  Fill(
      FillOrder order,
      Tracks tracks,
      Source source,
      EventLoop loop,
      FillMemory memory,
      Executor calls,
      FillListener beans,
      BlockStorer storer) {
    this.order = order;
    this.tracks = tracks;
    this.loop = loop;
    this.memory = memory;
    this.calls = calls;
    this.beans = beans;
    this.storer = storer;
    transfer = source.fetch(order, tracks, loop, this);
    buffer = new FillBuffer(order, tracks, memory, transfer.beginsWithAWholeBlock());
  }

  /** Safe on any thread. */
  void start() {
    loop.execute(
        () -> {
          if (memory.admitsAnother()) {
            transfer.start();
          } else {
            failed(
                Trouble.Kind.NO_MEMORY,
                new Refusal(
                    Refusal.Kind.NO_CAPACITY,
                    "the node's memory for fills is taken by those under way"));
          }
        });
  }

  /** Ends it as soon as that loses no block which is about to be complete. Safe on any thread. */
  void stop() {
    loop.execute(
        () -> {
          stopping = true;
          progressed();
        });
  }

  /** Completes when the origin has let go, and the beans have been offered every block. */
  CompletableFuture<Boolean> released() {
    return released;
  }

  /** Lets go of the blocks that viewings which trail the fill might have asked for. */
  void clearBuffer() {
    buffer.clear();
  }

  /** The caller must release the block. Safe on any thread. */
  CompletableFuture<Optional<BlockFrames>> await(BlockRequest request) {
    CompletableFuture<Optional<BlockFrames>> answer = new CompletableFuture<>();
    loop.execute(() -> buffer.await(request, answer));
    return answer;
  }

  FillOrder order() {
    return order;
  }

  /** What its origin has allowed; empty until its media starts. Safe on any thread. */
  Optional<Caching> caching() {
    return Optional.ofNullable(caching);
  }

  @Override
  public void described(Sdp sdp, long statedBitsPerSecond, Runnable then) {
    DescriptionChange found = DescriptionChange.of(order, tracks, sdp);
    change = found.cause();
    if (!found.playable()) {
      changed(change);
    } else if (!over) {
      calls.execute(() -> beans.fillDescribed(order.id(), statedBitsPerSecond));
      // The beans hear first, since they may stop the fill or clear the link for it.
      calls.execute(
          () ->
              loop.execute(
                  () -> {
                    if (!over) {
                      then.run();
                    }
                  }));
    }
  }

  @Override
  public @Nullable MediaTime started(Caching stated) {
    caching = order.upstream().dialect().heeded(stated);
    calls.execute(() -> beans.cachingStated(order.id(), stated));
    if (change.isEmpty() && duration() == null) {
      troubled(Trouble.Kind.NO_END, "the origin gives it no end, so it is relayed and not stored");
    }
    Async.later(loop, MEASURE_MILLIS, this::measure);
    return duration();
  }

  private @Nullable MediaTime duration() {
    return change.isEmpty() ? order.title().description().duration() : null;
  }

  private void reportTraffic() {
    FillTraffic traffic = transfer.takeTraffic();
    calls.execute(() -> beans.fillMeasured(order.id(), traffic));
  }

  private void measure() {
    if (!over) {
      reportTraffic();
      Async.later(loop, MEASURE_MILLIS, this::measure);
    }
  }

  @Override
  public void opened(BlockFrames block) {
    block.keepIn(
        memory.forBlock(
            cause ->
                loop.execute(
                    () ->
                        failed(
                            Trouble.Kind.NO_MEMORY,
                            new Refusal(Refusal.Kind.UNAVAILABLE, cause)))));
    buffer.add(block);
    reportTraffic();
    Landmark start = block.start();
    calls.execute(() -> beans.fillReached(order.id(), start));
  }

  @Override
  public void progressed() {
    buffer.serve();
    if (stopping && transfer.canStop()) {
      finished();
    }
  }

  @Override
  public void completed(BlockFrames block) {
    store(block, () -> LayeredBlock.of(order.title().edition(), tracks, block));
  }

  @Override
  public void completed(BlockFrames block, LayeredBlock layers) {
    store(block, () -> layers);
  }

  private void store(BlockFrames block, Supplier<LayeredBlock> layers) {
    if (duration() == null) {
      block.release();
      return;
    }
    waiting++;
    CompletableFuture<Boolean> offer = storer.offer(order.id(), tracks, block, layers, calls, loop);
    offers = CompletableFuture.allOf(offers, offer.thenAccept(stored -> offered(block, stored)));
    transfer.hold(waiting > MAX_WAITING);
  }

  private void offered(BlockFrames block, boolean stored) {
    waiting--;
    transfer.hold(waiting > MAX_WAITING);
    if (stored) {
      buffer.remove(block);
    }
    block.release();
  }

  @Override
  public void splittingCosts(double bytesPerSecond) {
    calls.execute(() -> beans.splittingCosts(order.id(), bytesPerSecond));
  }

  @Override
  public void flawed(BlockFrames block) {
    buffer.flawed(block);
  }

  @Override
  public void needsRefetch(Landmark blockStart) {
    calls.execute(() -> beans.blockNeedsRefetch(order.id(), blockStart));
  }

  @Override
  public void heldForProof() {
    calls.execute(() -> beans.blockHeldForProof(order.id()));
  }

  @Override
  public void leapt(TimestampLeap leap) {
    calls.execute(() -> beans.fillLeapt(order.id(), leap.from(), leap.to()));
  }

  @Override
  public void troubled(Trouble.Kind kind, String cause) {
    calls.execute(() -> beans.troubled(order.title().name(), new Trouble(kind, cause)));
  }

  @Override
  public Executor inTurn() {
    return calls;
  }

  @Override
  public void finished() {
    end(FillOutcome.Kind.DONE, null);
  }

  @Override
  public void inDoubt(Refusal cause) {
    end(FillOutcome.Kind.IN_DOUBT, cause);
  }

  @Override
  public void changed(String how) {
    change = how;
    failed(new Refusal(Refusal.Kind.GONE, "the title has changed: " + how));
  }

  @Override
  public void failed(Trouble.Kind kind, Refusal cause) {
    if (stopping) {
      finished();
    } else if (!over) {
      if (change.isEmpty()) {
        troubled(kind, cause.getMessage());
      }
      end(FillOutcome.Kind.FAILED, cause);
    }
  }

  private void end(FillOutcome.Kind kind, @Nullable Refusal cause) {
    if (over) {
      return;
    }
    over = true;
    if (cause != null) {
      buffer.breakFor(cause);
    }
    CompletableFuture<?> closed = transfer.close();
    buffer.end(kind == FillOutcome.Kind.FAILED ? cause : null);
    long bytes = transfer.mediaBytes();
    var outcome =
        change.isEmpty()
            ? new FillOutcome(kind, bytes, cause == null ? "" : cause.getMessage())
            : new FillOutcome(FillOutcome.Kind.CHANGED, bytes, change);
    Async.then(
        closed.thenCompose(gone -> offers),
        loop,
        offered -> report(outcome),
        unexpected -> report(outcome));
  }

  private void report(FillOutcome outcome) {
    reportTraffic();
    calls.execute(() -> beans.fillEnded(order.id(), outcome));
    released.complete(true);
  }
}
