package org.lamina.media.codec;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/**
 * How a video format carries its parameter sets. A set's key names the set that it replaces, and a
 * decoder needs the sets in the order of their keys.
 */
sealed interface ParameterSetFormat permits NalParameterSets, Mpeg4ParameterSets {
  /** Empty for a format whose pictures Lamina cannot read. */
  static Optional<ParameterSetFormat> of(Track track) {
    FrameInspector inspector = FrameInspector.forTrack(track).get();
    if (inspector instanceof NalInspector nal) {
      return Optional.of(new NalParameterSets(track, nal));
    }
    return inspector instanceof Mpeg4Inspector
        ? Optional.of(new Mpeg4ParameterSets(track))
        : Optional.empty();
  }

  /** The sets of the SDP, by key. */
  Map<Integer, byte[]> described();

  /** The sets in a frame's packets, by key. */
  Map<Integer, byte[]> carried(List<RtpPacket> frame);

  /** The frame with sets before its picture. */
  List<RtpPacket> with(List<byte[]> sets, List<RtpPacket> frame);

  /** Packets that can go before a key frame, and that the frame decodes with or without. */
  List<RtpPacket> spare(List<RtpPacket> frame);
}
