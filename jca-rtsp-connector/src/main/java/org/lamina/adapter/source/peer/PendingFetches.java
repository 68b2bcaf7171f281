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
 * The fetches under way on one connection: what is demanded of the peer, and what has come. Used on
 * the connection's loop.
 */
final class PendingFetches {
  private static final int MEASURE_MILLIS = 100;

  /** A fetch, and its segments that have come. */
  private record Open(PeerFetch fetch, Map<Integer, ByteBuffer> layers) {
    Stream<SegmentId> lacking() {
      return IntStream.range(fetch.from(), fetch.to())
          .filter(layer -> fetch.block().bytes(layer) > 0 && !layers.containsKey(layer))
          .mapToObj(fetch.block()::segment);
    }
  }

  private final SignedConnection line;
  private final EventLoop loop;
  private final PeerBlockAssembler assembly;
  private final Map<Long, Open> open = new LinkedHashMap<>();
  private final Map<SegmentId, ByteBuffer> partial = new HashMap<>();
  private final BusyClock busy = new BusyClock();
  private @Nullable Long bitsPerSecond;
  private long seen;
  private boolean demanding;
  private boolean measuring;

  /** Whether the last demand left out some of what is lacking. */
  private boolean cutShort;

  PendingFetches(SignedConnection line, EventLoop loop, PeerBlockAssembler assembly) {
    this.line = line;
    this.loop = loop;
    this.assembly = assembly;
  }

  void order(PeerFetch fetch) {
    Open earlier = open.get(fetch.id());
    Open order = new Open(fetch, earlier == null ? new HashMap<>() : earlier.layers());
    open.put(fetch.id(), order);
    bitsPerSecond = fetch.bitsPerSecond();
    finishIfWhole(order);
    demandSoon();
  }

  void withdraw(long fetch) {
    if (open.remove(fetch) != null) {
      demandSoon();
    }
  }

  void close() {
    open.clear();
    partial.clear();
  }

  /** Behind segments, a round trip measures their queue and not the link. */
  void ping() {
    long sent = System.nanoTime();
    boolean idle = open.isEmpty();
    Async.then(
        line.ask(PeerMethod.PING, ""),
        Runnable::run,
        answer -> {
          if (idle) {
            assembly.measured(busy.roundTrip(System.nanoTime() - sent));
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
        demandSoon();
      }
      return;
    }
    buffer.put(piece.nioBuffer());
    if (!buffer.hasRemaining()) {
      partial.remove(segment);

      for (Open order : awaiting(segment)) {
        order.layers().put(segment.layer(), buffer.duplicate().rewind());
        finishIfWhole(order);
      }
      if (cutShort) {
        demandSoon();
      }
    }
  }

  private void begin(SegmentChunk chunk) {
    SegmentId segment = chunk.segment();
    partial.remove(segment);
    for (Open order : awaiting(segment)) {
      if (chunk.total() == order.fetch().block().bytes(segment.layer())) {
        partial.put(segment, ByteBuffer.allocate(chunk.total()));
      } else {
        withdraw(order.fetch().id());
        assembly.absent(order.fetch(), segment.layer());
      }
    }
  }

  private List<Open> awaiting(SegmentId segment) {
    return open.values().stream()
        .filter(
            order ->
                order.fetch().block().id().equals(segment.block())
                    && order.lacking().anyMatch(segment::equals))
        .toList();
  }

  private void finishIfWhole(Open order) {
    if (order.lacking().findAny().isEmpty()) {
      open.remove(order.fetch().id());
      assembly.measured(busy.take(!open.isEmpty()));
      assembly.finish(order.fetch(), order.layers());
    }
  }

  /** Orders that come together leave as one request. */
  private void demandSoon() {
    if (!demanding) {
      demanding = true;
      Async.later(loop, 1, this::demand);
    }
  }

  private void demand() {
    demanding = false;
    List<SegmentId> misses = lacking(true);
    List<SegmentId> prefetches = lacking(false);
    cutShort = Math.max(misses.size(), prefetches.size()) == FetchBody.MAX_SEGMENTS;
    partial
        .keySet()
        .removeIf(segment -> !misses.contains(segment) && !prefetches.contains(segment));
    Async.then(
        line.ask(PeerMethod.FETCH, new FetchBody(seen, bitsPerSecond, misses, prefetches).format()),
        Runnable::run,
        answer -> {},
        lost -> {});
    if (!open.isEmpty()) {
      busy.start();
      if (!measuring) {
        measuring = true;
        Async.later(loop, MEASURE_MILLIS, this::measure);
      }
    }
  }

  private List<SegmentId> lacking(boolean miss) {
    return open.values().stream()
        .filter(order -> order.fetch().miss() == miss)
        .sorted(Comparator.comparing(order -> order.fetch().due()))
        .flatMap(Open::lacking)
        .distinct()
        .limit(FetchBody.MAX_SEGMENTS)
        .toList();
  }

  private void measure() {
    measuring = !open.isEmpty();
    assembly.measured(busy.take(measuring));
    if (measuring) {
      Async.later(loop, MEASURE_MILLIS, this::measure);
    }
  }
}
