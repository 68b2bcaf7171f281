package org.lamina.adapter.source.rtsp;

import io.netty.channel.EventLoop;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.FillSink;
import org.lamina.adapter.source.Transfer;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.time.MediaTime;

/**
 * One fill's transfer from an RTSP origin, in sessions of its own: servers answer a second seek in
 * one session late or wrongly. It gets a session playing, and leaves the media to an {@link
 * RtspReceiver}.
 */
final class RtspTransfer implements Transfer {
  private final FillOrder order;
  private final Tracks tracks;
  private final EventLoop loop;
  private final FillSessions sessions;
  private final KnownQuirks quirks;
  private final FillSink sink;
  private @Nullable RtspReceiver receiver;
  private boolean closed;

  RtspTransfer(
      FillOrder order,
      Tracks tracks,
      EventLoop loop,
      FillSessions sessions,
      KnownQuirks quirks,
      FillSink sink) {
    this.order = order;
    this.tracks = tracks;
    this.loop = loop;
    this.sessions = sessions;
    this.quirks = quirks;
    this.sink = sink;
  }

  @Override
  public void start() {
    Async.then(
        sessions.describe(),
        loop,
        sdp -> sink.described(sdp, sessions.media().statedBitsPerSecond(), () -> play(sdp)),
        sink::failed);
  }

  private void play(Sdp sdp) {
    var start = new FillStart(order, tracks, sessions, quirks, loop);
    Async.then(
        start.play(),
        loop,
        playing -> {
          if (!closed) {
            MediaTime duration = sink.started(playing.session().caching());
            var check =
                new BlockCheck(
                    order,
                    tracks,
                    sessions,
                    quirks,
                    sink,
                    start.isWithoutLeadIn(),
                    sdp.validity().growing());
            receiver =
                new RtspReceiver(
                    order,
                    tracks,
                    loop,
                    sessions,
                    quirks,
                    sink,
                    playing,
                    start.from(),
                    duration,
                    check);
            receiver.start();
          }
        },
        sink::failed);
  }

  @Override
  public void hold(boolean held) {
    sessions.media().hold(held);
  }

  @Override
  public boolean canStop() {
    return receiver == null || receiver.canStop();
  }

  @Override
  public FillTraffic takeTraffic() {
    return sessions.takeTraffic();
  }

  @Override
  public long mediaBytes() {
    return receiver == null ? 0 : receiver.bytes();
  }

  @Override
  public CompletableFuture<?> close() {
    closed = true;
    return receiver == null ? sessions.closeAll() : receiver.close();
  }
}
