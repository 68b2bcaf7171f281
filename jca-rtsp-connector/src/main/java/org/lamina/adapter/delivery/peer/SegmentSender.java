package org.lamina.adapter.delivery.peer;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.netty.channel.Channel;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Peer;
import org.lamina.adapter.api.RtspListener;
import org.lamina.adapter.delivery.rtsp.congestion.TokenBucket;
import org.lamina.adapter.peer.FetchBody;
import org.lamina.adapter.peer.SegmentChunk;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Channels;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.media.block.SegmentId;
import org.lamina.media.segment.UnreadableSegment;

/**
 * Sends one taker's segments as fast as the connection and the budget allow. The queues are looked
 * at before each chunk, so a miss overtakes a prefetch that has begun. Used on the connection's
 * loop.
 */
final class SegmentSender {
  private static final int CHUNK = 16 << 10;

  /**
   * Under a budget a chunk lasts about so many seconds, since the taker judges the link by them.
   */
  private static final double STEP = 0.02;

  private static final int MIN_CHUNK = 512;

  private final Channel channel;
  private final SegmentFolder folder;
  private final RtspListener beans;

  private final Executor calls;
  private final Supplier<Peer> taker;
  private final SendQueues backlog = new SendQueues();

  /** The files of the segments that are under way, each positioned at its next byte. */
  private final Map<SegmentId, ByteBuffer> begun = new HashMap<>();

  private final TokenBucket bucket = new TokenBucket(5 * STEP);

  /** By edition. A call of the beans for each segment would slow a transfer down. */
  private final Cache<UUID, Boolean> allowed =
      Caffeine.newBuilder().executor(Runnable::run).expireAfterWrite(Duration.ofSeconds(1)).build();

  private double bytesPerSecond;
  private boolean waiting;

  SegmentSender(
      Channel channel,
      SegmentFolder folder,
      Executor calls,
      RtspListener beans,
      Supplier<Peer> taker) {
    this.channel = channel;
    this.folder = folder;
    this.beans = beans;
    this.calls = calls;
    this.taker = taker;
  }

  void demand(FetchBody demand) {
    backlog.replace(demand);
    begun.keySet().removeIf(segment -> !backlog.contains(segment));
    bytesPerSecond = Math.min(limit(demand.bitsPerSecond()), limit(taker.get().bitsPerSecond()));
    resume();
  }

  void resume() {
    while (!waiting && channel.isActive() && channel.isWritable() && backlog.next().isPresent()) {
      SegmentId segment = backlog.next().orElseThrow();
      ByteBuffer outgoing = begun.get(segment);
      if (outgoing == null) {
        waiting = true;
        Async.then(
            Async.on(calls, () -> load(segment)),
            channel.eventLoop(),
            bytes -> loaded(segment, bytes),
            failure -> loaded(segment, ByteBuffer.allocate(0)));
      } else if (bucket.credit(System.nanoTime() / 1e9, bytesPerSecond) <= 0) {
        waiting = true;
        Async.later(channel.eventLoop(), Math.round(STEP * 1000), this::wake);
      } else {
        send(segment, outgoing);
      }
    }
    channel.flush();
  }

  private void send(SegmentId segment, ByteBuffer outgoing) {
    int total = outgoing.limit();
    int length =
        Math.min(
            outgoing.remaining(),
            (int) Math.min(CHUNK, Math.max(MIN_CHUNK, STEP * bytesPerSecond)));
    Channels.write(
        channel,
        new SegmentChunk(segment, total, outgoing.position())
            .frame(channel.alloc(), outgoing, length));
    bucket.spend(length + SegmentChunk.HEAD);
    if (!outgoing.position(outgoing.position() + length).hasRemaining()) {
      begun.remove(segment);
      backlog.end(segment);
      if (total > 0) {
        String name = taker.get().name();
        calls.execute(() -> beans.served(name, segment, total));
      }
    }
  }

  /** The file; nothing if it is gone, damaged, or not for this taker. */
  private ByteBuffer load(SegmentId segment) {
    if (!allowed.get(
        segment.block().edition(), edition -> beans.mayGive(taker.get().name(), segment))) {
      return ByteBuffer.allocate(0);
    }
    try {
      return folder.read(segment).file().duplicate().rewind();
    } catch (UnreadableSegment unreadable) {
      beans.segmentUnreadable(segment, String.valueOf(unreadable.getMessage()));
      return ByteBuffer.allocate(0);
    }
  }

  private void loaded(SegmentId segment, ByteBuffer bytes) {
    if (backlog.contains(segment)) {
      begun.put(segment, bytes);
    }
    wake();
  }

  private void wake() {
    waiting = false;
    resume();
  }

  private static double limit(@Nullable Long bitsPerSecond) {
    return bitsPerSecond == null ? Double.POSITIVE_INFINITY : bitsPerSecond / 8.0;
  }
}
