package org.lamina.adapter.source.rtsp.client;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.media.Refusal;
import org.lamina.media.rtp.Rtcp;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.PlayClaim;
import org.lamina.media.title.Caching;

/**
 * One playing of a title at an RTSP origin, from DESCRIBE to TEARDOWN. It lives on one event loop.
 */
public interface MediaSession {
  /** Takes what the origin sends. Packets can come before the answer to PLAY. */
  public interface Listener {
    void packet(int track, RtpPacket packet, boolean afterLoss);

    /** A sender report has tied a track's timestamps to the origin's clock. */
    default void senderTime(int track, Rtcp.SenderTime time) {}

    /** The origin has said that a track, or all of them, has ended. */
    void trackEnded();

    /** The session is of no more use, as when its connection is gone, and not by {@link #close}. */
    void lost(Refusal cause);
  }

  /** Finds out what the title is. */
  CompletableFuture<Sdp> describe();

  /**
   * Starts the media.
   *
   * @param from null for a source that has no positions
   */
  CompletableFuture<PlayClaim> play(@Nullable MediaTime from, MediaSession.Listener media);

  /** Has PLAY ask for so many times real time, or an ONVIF origin for no pacing at all. */
  void hurry(int times);

  /** The speed as the origin has answered it, or else as it was asked for. */
  double speed();

  /** The title's rate as it was described; 0 if unknown. */
  long statedBitsPerSecond();

  /** The strictest caching rule that the origin has stated so far. */
  Caching caching();

  /** What has come since the last call. */
  FillTraffic takeTraffic();

  /** Stops or resumes reading, for an origin that is faster than the disk. */
  void hold(boolean held);

  /** Asks whether an origin that sends nothing still knows the session. */
  CompletableFuture<Boolean> answers();

  boolean hasEnded();

  /** Whether packets can vanish on the way, as over UDP. Known once it plays. */
  boolean isLossy();

  boolean hasLostPackets();

  /** Passes on the packets that are held back, and says whether every track's last has come. */
  boolean drain(PlayClaim claim);

  /** Stops the media, and says when the origin has let go: within a second. */
  void close(Runnable done);
}
