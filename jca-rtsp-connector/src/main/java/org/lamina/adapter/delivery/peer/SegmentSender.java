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
import org.lamina.adapter.api.PeerListener;
import org.lamina.adapter.delivery.rtsp.congestion.TokenBucket;
import org.lamina.adapter.peer.FetchBody;
import org.lamina.adapter.peer.SegmentChunk;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Channels;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.media.block.SegmentId;
import org.lamina.media.segment.UnreadableSegment;

/**
 * Sends one peer's segments as fast as the connection and the budget allow. The queues are looked
 * at before each chunk, so a miss overtakes a prefetch that has begun. Used on the connection's
 * loop.
 */
final class SegmentSender {
  private static final int CHUNK = 16 << 10;

  /** Under a budget a chunk lasts about so many seconds, since the peer judges the link by them. */
  private static final double STEP = 0.02;

  private static final int MIN_CHUNK = 512;

  private final Channel channel;
  private final SegmentFolder folder;
  private final PeerListener beans;

  private final Executor calls;
  private final Supplier<Peer> peer;
  private final SendQueues queues = new SendQueues();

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
      PeerListener beans,
      Supplier<Peer> peer) {
    this.channel = channel;
    this.folder = folder;
    this.beans = beans;
    this.calls = calls;
    this.peer = peer;
  }

  void replaceQueues(FetchBody request) {
    queues.replace(request);
    begun.keySet().removeIf(segment -> !queues.contains(segment));
    bytesPerSecond = Math.min(limit(request.bitsPerSecond()), limit(peer.get().bitsPerSecond()));
    resume();
  }

  void resume() {
    while (!waiting && channel.isActive() && channel.isWritable() && queues.next().isPresent()) {
      SegmentId segment = queues.next().orElseThrow();
      ByteBuffer file = begun.get(segment);
      if (file == null) {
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
        send(segment, file);
      }
    }
    channel.flush();
  }

  private void send(SegmentId segment, ByteBuffer file) {
    int total = file.limit();
    int length =
        Math.min(
            file.remaining(), (int) Math.min(CHUNK, Math.max(MIN_CHUNK, STEP * bytesPerSecond)));
    Channels.write(
        channel,
        new SegmentChunk(segment, total, file.position()).frame(channel.alloc(), file, length));
    bucket.spend(length + SegmentChunk.HEAD);
    if (!file.position(file.position() + length).hasRemaining()) {
      begun.remove(segment);
      queues.end(segment);
      if (total > 0) {
        String name = peer.get().name();
        calls.execute(() -> beans.segmentSent(name, segment, total));
      }
    }
  }

  /** The file; nothing if it is gone, damaged, or not for this peer. */
  private ByteBuffer load(SegmentId segment) {
    if (!allowed.get(
        segment.block().edition(), edition -> beans.maySend(peer.get().name(), segment))) {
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
    if (queues.contains(segment)) {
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
