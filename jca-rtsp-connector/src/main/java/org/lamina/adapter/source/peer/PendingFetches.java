package org.lamina.adapter.source.peer;

import io.netty.buffer.ByteBuf;
import io.netty.channel.EventLoop;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.PeerFetch;
import org.lamina.adapter.peer.FetchBody;
import org.lamina.adapter.peer.PeerMethod;
import org.lamina.adapter.peer.SegmentChunk;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.block.SegmentId;

/**
 * The fetches under way on one connection: what is asked of the peer, and what has come. Used on
 * the connection's loop.
 */
final class PendingFetches {
  private static final int MEASURE_MILLIS = 100;

  /** A fetch, and its segments that have come. */
  private record Pending(PeerFetch fetch, Map<Integer, ByteBuffer> layers) {
    Stream<SegmentId> lacking() {
      return IntStream.range(fetch.from(), fetch.to())
          .filter(layer -> fetch.block().bytes(layer) > 0 && !layers.containsKey(layer))
          .mapToObj(fetch.block()::segment);
    }
  }

  private final SignedConnection connection;
  private final EventLoop loop;
  private final PeerBlockAssembler assembler;
  private final Map<Long, Pending> pending = new LinkedHashMap<>();
  private final Map<SegmentId, ByteBuffer> partial = new HashMap<>();
  private final BusyClock busy = new BusyClock();
  private @Nullable Long bitsPerSecond;
  private long seen;
  private boolean requestDue;
  private boolean measuring;

  /** Whether the last request left out some of what is lacking. */
  private boolean cutShort;

  PendingFetches(SignedConnection connection, EventLoop loop, PeerBlockAssembler assembler) {
    this.connection = connection;
    this.loop = loop;
    this.assembler = assembler;
  }

  void order(PeerFetch fetch) {
    Pending earlier = pending.get(fetch.id());
    Pending order = new Pending(fetch, earlier == null ? new HashMap<>() : earlier.layers());
    pending.put(fetch.id(), order);
    bitsPerSecond = fetch.bitsPerSecond();
    finishIfWhole(order);
    requestSoon();
  }

  void withdraw(long fetch) {
    if (pending.remove(fetch) != null) {
      requestSoon();
    }
  }

  void close() {
    pending.clear();
    partial.clear();
  }

  /** Behind segments, a round trip measures their queue and not the link. */
  void ping() {
    long sent = System.nanoTime();
    boolean idle = pending.isEmpty();
    Async.then(
        connection.ask(PeerMethod.PING, ""),
        Runnable::run,
        answer -> {
          if (idle) {
            assembler.measured(busy.roundTrip(System.nanoTime() - sent));
          }
        },
        lost -> {});
  }

  void received(SegmentChunk chunk, ByteBuf piece) {
    SegmentId segment = chunk.segment();
    boolean last = chunk.offset() + piece.readableBytes() >= chunk.total();
    seen += last ? 1 : 0;
    busy.count(piece.readableBytes());
    if (chunk.offset() == 0) {
      begin(chunk);
    }
    ByteBuffer buffer = partial.get(segment);
    if (buffer == null
        || buffer.position() != chunk.offset()
        || buffer.remaining() < piece.readableBytes()) {
      partial.remove(segment);
      // Its start came while it was not wanted.
      if (last && !awaiting(segment).isEmpty()) {
        requestSoon();
      }
      return;
    }
    buffer.put(piece.nioBuffer());
    if (!buffer.hasRemaining()) {
      partial.remove(segment);

      for (Pending order : awaiting(segment)) {
        order.layers().put(segment.layer(), buffer.duplicate().rewind());
        finishIfWhole(order);
      }
      if (cutShort) {
        requestSoon();
      }
    }
  }

  private void begin(SegmentChunk chunk) {
    SegmentId segment = chunk.segment();
    partial.remove(segment);
    for (Pending order : awaiting(segment)) {
      if (chunk.total() == order.fetch().block().bytes(segment.layer())) {
        partial.put(segment, ByteBuffer.allocate(chunk.total()));
      } else {
        withdraw(order.fetch().id());
        assembler.absent(order.fetch(), segment.layer());
      }
    }
  }

  private List<Pending> awaiting(SegmentId segment) {
    return pending.values().stream()
        .filter(
            order ->
                order.fetch().block().id().equals(segment.block())
                    && order.lacking().anyMatch(segment::equals))
        .toList();
  }

  private void finishIfWhole(Pending order) {
    if (order.lacking().findAny().isEmpty()) {
      pending.remove(order.fetch().id());
      assembler.measured(busy.take(!pending.isEmpty()));
      assembler.finish(order.fetch(), order.layers());
    }
  }

  /** Orders that come together leave as one request. */
  private void requestSoon() {
    if (!requestDue) {
      requestDue = true;
      Async.later(loop, 1, this::request);
    }
  }

  private void request() {
    requestDue = false;
    List<SegmentId> misses = lacking(true);
    List<SegmentId> prefetches = lacking(false);
    cutShort = Math.max(misses.size(), prefetches.size()) == FetchBody.MAX_SEGMENTS;
    partial
        .keySet()
        .removeIf(segment -> !misses.contains(segment) && !prefetches.contains(segment));
    Async.then(
        connection.ask(
            PeerMethod.FETCH, new FetchBody(seen, bitsPerSecond, misses, prefetches).format()),
        Runnable::run,
        answer -> {},
        lost -> {});
    if (!pending.isEmpty()) {
      busy.start();
      if (!measuring) {
        measuring = true;
        Async.later(loop, MEASURE_MILLIS, this::measure);
      }
    }
  }

  private List<SegmentId> lacking(boolean miss) {
    return pending.values().stream()
        .filter(order -> order.fetch().miss() == miss)
        .sorted(Comparator.comparing(order -> order.fetch().due()))
        .flatMap(Pending::lacking)
        .distinct()
        .limit(FetchBody.MAX_SEGMENTS)
        .toList();
  }

  private void measure() {
    measuring = !pending.isEmpty();
    assembler.measured(busy.take(measuring));
    if (measuring) {
      Async.later(loop, MEASURE_MILLIS, this::measure);
    }
  }
}
