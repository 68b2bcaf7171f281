package org.lamina.adapter.source.rtsp;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.rtsp.client.MediaSession;
import org.lamina.adapter.source.rtsp.client.OriginSession;
import org.lamina.media.Refusal;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.RecordedSpans;

/**
 * Plays a title only until the origin has answered, since some origins describe it to anyone and
 * look at the token in SETUP or PLAY. The media that comes before the TEARDOWN is dropped.
 */
final class TokenTrial implements MediaSession.Listener {
  private TokenTrial() {}

  /**
   * Ends when the origin has let go, which a recorder with one session needs before a fill.
   *
   * @param described a session that has described the title; it is closed
   * @param spans null unless the title is a recording
   * @param free completes when the origin has a session free
   */
  static CompletableFuture<Boolean> run(
      OriginSession described, @Nullable RecordedSpans spans, CompletableFuture<Boolean> free) {
    CompletableFuture<?> answered =
        free.thenComposeAsync(
            granted -> {
              if (spans != null) {
                described.goByTheClock(spans.epoch(), spans.end());
              }
              return described.tryToPlay(new TokenTrial());
            },
            described.loop());
    CompletableFuture<Boolean> gone = new CompletableFuture<>();
    Runnable close = () -> described.close(() -> gone.complete(true));
    Async.then(answered, described.loop(), answer -> close.run(), refusal -> close.run());
    return gone.thenCompose(closed -> answered).thenApply(answer -> true);
  }

  @Override
  public void packet(int track, RtpPacket packet, boolean afterLoss) {}

  @Override
  public void trackEnded() {}

  @Override
  public void lost(Refusal cause) {}
}
