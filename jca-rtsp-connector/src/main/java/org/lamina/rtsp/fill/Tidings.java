package org.lamina.rtsp.fill;

import io.netty.channel.EventLoop;
import java.util.concurrent.Executor;
import org.lamina.rtsp.api.RtspListener;
import org.lamina.rtsp.api.Transit;
import org.lamina.rtsp.origin.Feed;

/** Tells the beans what one fill takes of its link. */
record Tidings(long fill, Feed session, EventLoop loop, Executor calls, RtspListener beans) {

  /** Goes on once the beans have heard, since they may stop the fill or clear the link for it. */
  void described(Runnable then) {
    long stated = session.statedBitsPerSecond();
    calls.execute(
        () -> {
          try {
            beans.fillDescribed(fill, stated);
          } finally {
            loop.execute(then);
          }
        });
  }

  void measure() {
    Transit transit = session.transit();
    calls.execute(() -> beans.fillMeasured(fill, transit));
  }
}
