package org.lamina.media.sdp;

import java.util.List;
import java.util.stream.IntStream;

/** How a description tells a player that it may ask for lost packets. */
public enum RetransmissionOffer {
  /** In the usual profile, the only one that many players know. A packet is repeated as it was. */
  REPEAT,
  /** In the feedback profile, with a payload type for retransmissions (RFC 4585, 4588). */
  RETRANSMISSION;

  /** A packet is sent again up to this long after its time, which is as long as players wait. */
  public static final int MILLIS = 2000;

  private static final int FIRST_DYNAMIC = 96;
  private static final int LAST_DYNAMIC = 127;

  /**
   * Bit/s that the player may use for RTCP (RFC 3556). GStreamer uses little of it, but with less
   * its requests for packets crowd out its receiver reports.
   */
  private static final int REPORT_RATE = 500_000;

  /**
   * GStreamer asks for packets only in the feedback profile, which live555 does not play at all.
   */
  public static RetransmissionOffer forPlayer(String userAgent) {
    return userAgent.contains("GStreamer") ? RETRANSMISSION : REPEAT;
  }

  /** The payload type of a track's retransmissions: one that no track uses. */
  public static int payloadType(List<Track> tracks, int track) {
    return IntStream.iterate(LAST_DYNAMIC, type -> type >= FIRST_DYNAMIC, type -> type - 1)
        .filter(type -> tracks.stream().noneMatch(other -> other.payloadType() == type))
        .skip(track)
        .findFirst()
        .orElseThrow();
  }

  /** A track's media section, without its control attribute. */
  String section(List<Track> tracks, int index) {
    Track track = tracks.get(index);
    int type = track.payloadType();
    String feedback = "a=rtcp-fb:" + type + " nack\r\na=rtcp-fb:* ack ccfb\r\n";
    if (this == REPEAT) {
      return track.section() + feedback;
    }
    int repair = payloadType(tracks, index);
    return ("m=" + track.kind() + " 0 RTP/AVPF " + type + " " + repair + "\r\n")
        + ("b=RR:" + REPORT_RATE + "\r\n")
        + track.section().substring(track.section().indexOf('\n') + 1)
        + feedback
        + ("a=rtpmap:" + repair + " rtx/" + track.clockRate() + "\r\n")
        + ("a=fmtp:" + repair + " apt=" + type + ";rtx-time=" + MILLIS + "\r\n");
  }
}
