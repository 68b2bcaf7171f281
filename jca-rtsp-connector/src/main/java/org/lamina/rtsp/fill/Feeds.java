package org.lamina.rtsp.fill;

import io.netty.channel.EventLoop;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.lamina.rtsp.api.FillOrder;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.Title;
import org.lamina.rtsp.api.Upstream;
import org.lamina.rtsp.library.FileFeed;
import org.lamina.rtsp.media.Tracks;
import org.lamina.rtsp.origin.Dialer;
import org.lamina.rtsp.origin.FastFeed;
import org.lamina.rtsp.origin.Feed;
import org.lamina.rtsp.origin.OriginSession;
import org.lamina.rtsp.runtime.Async;
import org.lamina.rtsp.sdp.Spans;

/** Opens the feeds of titles. */
public record Feeds(Dialer dialer) {
  Feed open(FillOrder order, Tracks tracks, EventLoop loop, Executor calls) {
    Upstream upstream = order.upstream();
    if (upstream.isLibrary()) {
      return new FileFeed(upstream, order.title().name().path(), loop, calls);
    }
    Supplier<OriginSession> sessions =
        () -> session(order.title(), tracks, upstream, isReplay(order), loop);
    int speed = upstream.dialect().fillSpeed();
    return speed > 1 && !upstream.transport().isDatagrams()
        ? new FastFeed(sessions, loop, speed)
        : sessions.get();
  }

  /** Whether it is for a clock time of a source with no end, whose positions count from 1970. */
  static boolean isReplay(FillOrder order) {
    return order.title().description().duration() == null && !order.from().equals(Landmark.START);
  }

  /** A recording is asked for by the times that the node knows it by, even if it has moved on. */
  OriginSession session(
      Title title, Tracks tracks, Upstream upstream, boolean replay, EventLoop loop) {
    var session =
        new OriginSession(dialer, loop, upstream, dialer.tokens().pathsOf(title.name()), List.of());
    Spans spans = tracks.spans();
    if (spans != null) {
      session.goByTheClock(spans.epoch(), spans.end());
    } else if (replay) {
      session.goByTheClock(Instant.EPOCH, null);
    }
    return session;
  }

  /** Completes with true if the origin surely has other footage where a title has a key frame. */
  public CompletableFuture<Boolean> differs(
      Title title, Upstream upstream, Landmark known, EventLoop loop) {
    return Async.begin(
        loop,
        () -> {
          Tracks tracks = Tracks.of(title.description());
          return new SpotCheck(session(title, tracks, upstream, false, loop), tracks, known, loop)
              .run();
        });
  }
}
