package org.lamina.rtsp.payload;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lamina.rtsp.rtp.RtpPacket;
import org.lamina.rtsp.sdp.Track;

/**
 * How a video format carries its parameter sets. A set's key names the set that it replaces, and a
 * decoder needs the sets in the order of their keys.
 */
sealed interface SetFormat permits NalSets, Mpeg4Sets {
  /** Empty for a format whose pictures Lamina cannot read. */
  static Optional<SetFormat> of(Track track) {
    Inspector inspector = Inspector.forTrack(track).get();
    if (inspector instanceof NalInspector nal) {
      return Optional.of(new NalSets(track, nal));
    }
    return inspector instanceof Mpeg4Inspector
        ? Optional.of(new Mpeg4Sets(track))
        : Optional.empty();
  }

  /** Those of the SDP. */
  Map<Integer, byte[]> described();

  /** Those in a frame's packets. */
  Map<Integer, byte[]> carried(List<RtpPacket> frame);

  /** The frame with sets before its picture. */
  List<RtpPacket> with(List<byte[]> sets, List<RtpPacket> frame);

  /** Packets that can go before a key frame, and that the frame decodes with or without. */
  List<RtpPacket> spare(List<RtpPacket> frame);
}
