package org.lamina.adapter.source.fill;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.source.rtsp.Dialer;
import org.lamina.adapter.source.rtsp.FastFeed;
import org.lamina.adapter.source.rtsp.Feed;
import org.lamina.adapter.source.rtsp.OriginSession;
import org.lamina.adapter.source.rtsp.UrlWindow;
import org.lamina.adapter.store.FillMemory;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.time.Landmark;

/** Opens the feeds of titles at RTSP origins. */
public record Feeds(Dialer dialer) {
  /** The session that has just described an order's title, if the fill can go on in it. */
  @Nullable OriginSession described(FillOrder order) {
    return isFast(order.upstream())
        ? null
        : dialer.lobby().take(order.title().name(), order.upstream()).orElse(null);
  }

  /**
   * @param described the session that the fill goes on in, if there is one
   */
  FillSessions open(
      FillOrder order,
      Tracks tracks,
      EventLoop loop,
      @Nullable OriginSession described,
      FillMemory memory) {
    Upstream upstream = order.upstream();
    var opener =
        new FillSessions.Opener() {
          @Override
          public Feed forMedia() {
            return isFast(upstream)
                ? new FastFeed(() -> forALook(Duration.ZERO), loop, upstream.dialect().fillSpeed())
                : forALook(Duration.ZERO);
          }

          @Override
          public OriginSession forALook(Duration later) {
            List<String> paths =
                dialer.tokens().pathsOf(order.title().name()).stream()
                    .map(path -> later.isZero() ? path : UrlWindow.startingLater(path, later))
                    .toList();
            return aim(
                new OriginSession(dialer, loop, upstream, paths, List.of()),
                tracks,
                isReplay(order));
          }
        };
    return new FillSessions(
        described == null ? opener.forMedia() : aim(described, tracks, isReplay(order)),
        opener,
        tracks,
        memory,
        loop);
  }

  private static boolean isFast(Upstream upstream) {
    return upstream.dialect().fillSpeed() > 1 && !upstream.transport().isDatagrams();
  }

  /** Whether it is for a clock time of a source with no end, whose positions count from 1970. */
  static boolean isReplay(FillOrder order) {
    return order.title().description().duration() == null && !order.from().equals(Landmark.START);
  }

  /** A recording is asked for by the times that the node knows it by, even if it has moved on. */
  private static OriginSession aim(OriginSession session, Tracks tracks, boolean replay) {
    RecordedSpans spans = tracks.spans();
    if (spans != null) {
      session.goByTheClock(spans.epoch(), spans.end());
    } else if (replay) {
      session.goByTheClock(Instant.EPOCH, null);
    }
    return session;
  }
}
