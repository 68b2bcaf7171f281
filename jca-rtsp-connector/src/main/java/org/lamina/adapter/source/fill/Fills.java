package org.lamina.adapter.source.fill;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.FillListener;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Network;
import org.lamina.adapter.runtime.Workers;
import org.lamina.adapter.source.ReceivedBlocks;
import org.lamina.adapter.source.Source;
import org.lamina.adapter.source.Sources;
import org.lamina.adapter.store.FillMemory;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.title.Caching;

/** The fills that run, and those just ended, whose blocks trailing viewings may still ask for. */
public final class Fills {
  private static final int LINGER_MILLIS = 30_000;

  /** The beans name a fill to a viewing as soon as they have decided on it, and order it next. */
  private static final int ORDER_MILLIS = 5000;

  private final Network network;
  private final Sources sources;
  private final Workers workers;
  private final FillListener beans;
  private final FillMemory memory;
  private final ReceivedBlocks received;
  private final BlockStorer storer;
  private final Map<Long, CompletableFuture<Fill>> fills = new ConcurrentHashMap<>();

  public Fills(
      Network network,
      Sources sources,
      Workers workers,
      SegmentFolder folder,
      FillListener beans,
      FillMemory memory) {
    this.network = network;
    this.sources = sources;
    this.workers = workers;
    this.beans = beans;

    this.memory = memory;
    received = new ReceivedBlocks(folder);
    storer = new BlockStorer(beans, received);
  }

  public void start(FillOrder order) {
    Executor calls = workers.inOrder();
    Tracks tracks;
    Source source;
    try {
      tracks = Tracks.of(order.title().description());
      source = sources.of(order.upstream());
    } catch (Refusal unreadable) {
      var outcome = new FillOutcome(FillOutcome.Kind.CHANGED, 0, unreadable.getMessage());
      calls.execute(() -> beans.fillEnded(order.id(), outcome));
      // A viewing may already have been sent to this fill, and must learn the cause.
      find(order.id()).completeExceptionally(unreadable);
      Async.later(network.nextLoop(), ORDER_MILLIS, () -> fills.remove(order.id()));
      return;
    }
    EventLoop loop = source.loopFor(order).orElseGet(network::nextLoop);
    var fill = new Fill(order, tracks, source, loop, memory, calls, beans, storer);
    Async.then(
        fill.released(),
        Runnable::run,
        released ->
            Async.later(
                loop,
                LINGER_MILLIS,
                () -> {
                  fills.remove(order.id());
                  fill.clearBuffer();
                }),
        never -> {});
    fill.start();
    fills.computeIfAbsent(order.id(), id -> new CompletableFuture<>()).complete(fill);
  }

  public void stop(long id) {
    Async.then(find(id), Runnable::run, Fill::stop, unknown -> {});
  }

  /** Stops every fill, and gives their origins two seconds to take the TEARDOWN. */
  public void stopAll() {
    List<Fill> all = started().toList();
    all.forEach(Fill::stop);
    CompletableFuture.allOf(all.stream().map(Fill::released).toArray(CompletableFuture<?>[]::new))
        .completeOnTimeout(null, 2, SECONDS)
        .join();
  }

  /**
   * A hold on the requested block, as soon as it has begun; empty if this fill does not have it.
   */
  public CompletableFuture<Optional<BlockFrames>> await(long id, BlockRequest request) {
    return find(id).thenCompose(fill -> fill.await(request));
  }

  /** What the origin has allowed an edition's latest fill; empty if it has had none just now. */
  public Optional<Caching> cachingOf(UUID edition) {
    return started()
        .filter(
            fill -> fill.order().title().edition().equals(edition) && fill.caching().isPresent())
        .max(Comparator.comparingLong(fill -> fill.order().id()))
        .flatMap(Fill::caching);
  }

  /** Writes layers of the block that a fill is offering. */
  public void store(long id, Block block, List<Integer> layers) throws IOException {
    if (received.block(id).filter(block::equals).isEmpty()) {
      throw new IOException("fill " + id + " is not offering block " + block.id().number());
    }
    received.store(id, layers);
  }

  private Stream<Fill> started() {
    return fills.values().stream()
        .filter(fill -> fill.isDone() && !fill.isCompletedExceptionally())
        .map(CompletableFuture::join);
  }

  private CompletableFuture<Fill> find(long id) {
    return fills.computeIfAbsent(
        id,
        absent -> {
          CompletableFuture<Fill> awaited = new CompletableFuture<>();
          Async.later(
              network.nextLoop(),
              ORDER_MILLIS,
              () -> {
                if (awaited.completeExceptionally(
                    new Refusal(Refusal.Kind.UNAVAILABLE, "fill " + id + " was never started"))) {
                  fills.remove(id);
                }
              });
          return awaited;
        });
  }
}
