package org.lamina.media.frame;

import java.nio.ByteBuffer;
import java.util.List;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.codec.FrameInspector;
import org.lamina.media.codec.NalUnits;
import org.lamina.media.codec.ParameterSets;
import org.lamina.media.codec.PayloadFormat;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/** Turns access units into frames that are ready to send. {@link Depacketizer} does the reverse. */
public final class Packetizer {
  private Packetizer() {}

  /**
   * The packets of a unit. The last has the marker, except in the formats of sound in which that
   * ends a silence (RFC 3551 section 4.1).
   */
  public static List<RtpPacket> packets(AccessUnit unit) {
    Track track = unit.track();
    PayloadFormat format = PayloadFormat.of(track);
    List<ByteBuffer> payloads =
        unit.parts().stream().flatMap(part -> format.payloads(part).stream()).toList();
    boolean marker = !track.isAudio() || track.encoding().equals("MPEG4-GENERIC");
    return NalUnits.separated(
        FrameInspector.forTrack(track).get(),
        RtpPacket.header(track.payloadType(), (int) unit.ticks()).withPayloads(payloads, marker));
  }

  /**
   * The frame of a unit.
   *
   * @param index of the unit's track in its title
   * @param parameterSets to go before its picture: see {@link ParameterSets#toAdd}
   */
  public static Frame frame(int index, AccessUnit unit, List<byte[]> parameterSets) {
    Track track = unit.track();
    List<RtpPacket> packets = packets(unit);
    return Frame.of(
        index,
        track,
        unit.ticks(),
        FrameInspector.of(track, packets),
        ParameterSets.added(track, parameterSets, packets));
  }
}
