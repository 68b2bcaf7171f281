package org.lamina.media.timeline;

import org.jspecify.annotations.Nullable;
import org.lamina.media.rtp.RtpInfo;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/** Keeps out of one track what is not the media that was described and asked for. */
final class TrackFilter {
  private static final int COMFORT_NOISE = 13;

  /** A sequence number that is further before the announced one shows that to be invented. */
  private static final int MAX_STALE = 2048;

  private static final long SECOND = 1_000_000;

  private final Track track;
  private final int described;
  private final RtpInfo announced;
  private int type = -1;
  private boolean begun;

  TrackFilter(Track track, RtpInfo announced) {
    this.track = track;
    this.announced = announced;
    described = track.payloadType();
  }

  /** The packet, under the described payload type; null if it is to be dropped. */
  @Nullable RtpPacket pass(RtpPacket packet) {
    if (!begun && isOfAnEarlierPosition(packet)) {
      return null;
    }
    begun = true;
    int own = packet.payloadType();
    // Some devices describe one number and send another. Beside the right one, it is other media.
    if (own == described || (type < 0 && own != COMFORT_NOISE)) {
      type = own;
    }
    if (own != type) {
      return null;
    }
    return own == described ? packet : packet.typed(described);
  }

  /** An origin that starts at SETUP sends such packets until it has taken the PLAY. */
  private boolean isOfAnEarlierPosition(RtpPacket packet) {
    Integer sequence = announced.sequence();
    Integer rtpTime = announced.rtpTime();
    if (sequence == null || rtpTime == null || sequence == 0) {
      return false;
    }
    int before = (short) (sequence - packet.sequence());
    return before > 0
        && before <= MAX_STALE
        && Math.abs(track.micros(packet.timestamp() - rtpTime)) > SECOND;
  }
}
