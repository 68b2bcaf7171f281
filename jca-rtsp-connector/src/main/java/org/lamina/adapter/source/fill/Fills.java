package org.lamina.adapter.source.fill;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.RtspListener;
import org.lamina.adapter.api.SourceKind.Capability;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Network;
import org.lamina.adapter.runtime.Workers;
import org.lamina.adapter.source.file.Library;
import org.lamina.adapter.source.peer.FetchedBlocks;
import org.lamina.adapter.source.rtsp.Dialer;
import org.lamina.adapter.source.rtsp.OriginSession;
import org.lamina.adapter.store.FillMemory;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.title.Caching;

/** The fills that run, and those just ended, whose blocks trailing viewings may still want. */
public final class Fills {
  private static final int LINGER_MILLIS = 30_000;

  /** The beans name a fill to a viewing as soon as they have decided on it, and order it next. */
  private static final int ORDER_MILLIS = 5000;

  private final Network network;
  private final Feeds feeds;
  private final Library library;
  private final Workers workers;
  private final SegmentFolder folder;
  private final RtspListener beans;
  private final FetchedBlocks fetched;
  private final FillMemory memory;
  private final KnownQuirks findings = new KnownQuirks();
  private final LargeWrites largeWrites = new LargeWrites();
  private final Map<Long, CompletableFuture<Fill>> fills = new ConcurrentHashMap<>();

  public Fills(
      Network network,
      Dialer dialer,
      Workers workers,
      SegmentFolder folder,
      RtspListener beans,
      FetchedBlocks fetched,
      Library library,
      FillMemory memory) {
    this.memory = memory;
    this.library = library;
    this.fetched = fetched;
    this.network = network;
    feeds = new Feeds(dialer);
    this.workers = workers;
    this.folder = folder;
    this.beans = beans;
  }

  public void start(FillOrder order) {
    Tracks tracks;
    try {
      tracks = Tracks.of(order.title().description());
    } catch (Refusal unreadable) {
      workers.execute(
          () ->
              beans.fillEnded(
                  order.id(),
                  new FillOutcome(FillOutcome.Kind.CHANGED, 0, unreadable.getMessage())));
      return;
    }
    OriginSession described = feeds.described(order);
    EventLoop loop = described == null ? network.nextLoop() : described.loop();
    Executor calls = workers.inOrder();
    FillSessions sessions =
        order.upstream().is(Capability.LOCAL)
            ? FillSessions.of(
                library.feed(order.upstream(), order.title().name().path(), loop, calls),
                tracks,
                memory,
                loop)
            : feeds.open(order, tracks, loop, described, memory);
    Fill fill =
        new Fill(
            order,
            tracks,
            loop,
            sessions,
            findings,
            memory,
            new FillProgress(order, sessions, loop, calls, beans, largeWrites),
            () ->
                Async.later(
                    loop,
                    LINGER_MILLIS,
                    () -> requireNonNull(fills.remove(order.id())).join().forget()));
    fill.start();
    fills.computeIfAbsent(order.id(), id -> new CompletableFuture<>()).complete(fill);
  }

  public void stop(long id) {
    Async.then(find(id), Runnable::run, Fill::stop, unknown -> {});
  }

  /** Stops every fill, and gives their origins two seconds to take the TEARDOWN. */
  public void stopAll() {
    List<Fill> all =
        fills.values().stream()
            .filter(fill -> fill.isDone() && !fill.isCompletedExceptionally())
            .map(CompletableFuture::join)
            .toList();
    all.forEach(Fill::stop);
    long deadline = System.nanoTime() + SECONDS.toNanos(2);
    try {
      for (Fill fill : all) {
        fill.awaitRelease(deadline);
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** A hold on the wanted block, as soon as it has begun; empty if this fill does not have it. */
  public CompletableFuture<Optional<BlockFrames>> await(long id, BlockRequest want) {
    return find(id).thenCompose(fill -> fill.await(want));
  }

  /** What an edition's latest fill was allowed; empty if it has had none lately. */
  public Optional<Caching> cachingOf(UUID edition) {
    return findings.caching(edition);
  }

  /** A block that has come from a peer, unless it has left memory. */
  public Optional<BlockFrames> fetched(long fetch) {
    return fetched.footage(fetch);
  }

  /** Writes layers of the block that a fill is offering. */
  public void store(long id, Block block, List<Integer> layers) throws IOException {
    Fill fill = find(id).getNow(null);
    BlockOffer offer = fill == null ? null : fill.offer();
    if (offer == null || !offer.block().equals(block)) {
      throw new IOException("fill " + id + " is not offering block " + block.id().number());
    }
    for (int layer : layers) {
      offer.write(folder, layer);
    }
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
