package org.lamina.media.codec;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/**
 * A picture's place among the temporal sub-layers. Pictures refer only to their own and lower ones
 * (H.265 section 7.4.2.2); formats without sub-layers have everything at level 0.
 *
 * @param referencedWithin whether pictures of its own level may refer to it; higher ones always may
 */
public record SubLayer(int level, boolean referencedWithin) {
  /** Of a disposable picture. If no slice of H.265 is found, everything may depend on it. */
  public static SubLayer ofDisposable(Track track, List<RtpPacket> packets) {
    if (FrameInspector.forTrack(track).get() instanceof Av1Inspector av1) {
      packets.forEach(packet -> av1.inspect(packet.payload()));
      return av1.subLayer();
    }
    return ofH265(packets.stream().map(RtpPacket::payload).toList());
  }

  /** Whether a format's disposable pictures may refer to each other. */
  public static boolean areIn(Track track) {
    return track.encoding().equals("H265") || track.encoding().equals("AV1");
  }

  private static SubLayer ofH265(List<ByteBuffer> payloads) {
    H265Inspector inspector = new H265Inspector();
    for (int i = 0; i < payloads.size() && inspector.subLayer() == null; i++) {
      inspector.inspect(payloads.get(i));
    }
    return Objects.requireNonNullElse(inspector.subLayer(), new SubLayer(0, true));
  }
}
