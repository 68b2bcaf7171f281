package org.lamina.rtsp.fill;

import io.netty.channel.EventLoop;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.FillOrder;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.Title;
import org.lamina.rtsp.api.Upstream;
import org.lamina.rtsp.media.Tracks;
import org.lamina.rtsp.origin.Dialer;
import org.lamina.rtsp.origin.FastFeed;
import org.lamina.rtsp.origin.Feed;
import org.lamina.rtsp.origin.OriginSession;
import org.lamina.rtsp.sdp.Spans;

/** Opens the feeds of titles at RTSP origins. */
public record Feeds(Dialer dialer) {
  /** The session that has just described an order's title, if the fill can go on in it. */
  @Nullable OriginSession described(FillOrder order) {
    return isFast(order.upstream())
        ? null
        : dialer.lobby().take(order.title().name(), order.upstream()).orElse(null);
  }

  Feed open(FillOrder order, Tracks tracks, EventLoop loop, @Nullable OriginSession described) {
    if (described != null) {
      return aim(described, tracks, isReplay(order));
    }
    Upstream upstream = order.upstream();
    Supplier<OriginSession> sessions =
        () -> session(order.title(), tracks, upstream, isReplay(order), loop);
    return isFast(upstream)
        ? new FastFeed(sessions, loop, upstream.dialect().fillSpeed())
        : sessions.get();
  }

  private static boolean isFast(Upstream upstream) {
    return upstream.dialect().fillSpeed() > 1 && !upstream.transport().isDatagrams();
  }

  /** Whether it is for a clock time of a source with no end, whose positions count from 1970. */
  static boolean isReplay(FillOrder order) {
    return order.title().description().duration() == null && !order.from().equals(Landmark.START);
  }

  OriginSession session(
      Title title, Tracks tracks, Upstream upstream, boolean replay, EventLoop loop) {
    return aim(
        new OriginSession(dialer, loop, upstream, dialer.tokens().pathsOf(title.name()), List.of()),
        tracks,
        replay);
  }

  /** A recording is asked for by the times that the node knows it by, even if it has moved on. */
  private static OriginSession aim(OriginSession session, Tracks tracks, boolean replay) {
    Spans spans = tracks.spans();
    if (spans != null) {
      session.goByTheClock(spans.epoch(), spans.end());
    } else if (replay) {
      session.goByTheClock(Instant.EPOCH, null);
    }
    return session;
  }
}
