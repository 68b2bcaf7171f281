package org.lamina.media.codec;

import java.nio.ByteBuffer;
import java.util.List;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/** How the parts of a codec's {@link AccessUnit}s travel in RTP payloads. */
public sealed interface PayloadFormat
    permits NalUnits,
        Mpeg4Payloads,
        Vp9Payloads,
        Av1Payloads,
        AacPayloads,
        MpegAudioPayloads,
        OpusPackets,
        OpaquePayloads {
  /** Leaves room for RTP, UDP and IPv6 headers and a tunnel in an Ethernet frame. */
  int MAX_PAYLOAD = 1388;

  /** The bytes that a stored packet has before its payload. */
  int PACKET_OVERHEAD = RtpPacket.FRAMING + RtpPacket.HEADER;

  static PayloadFormat of(Track track) {
    FrameInspector inspector = FrameInspector.forTrack(track).get();
    if (inspector instanceof NalInspector nal) {
      return new NalUnits(nal);
    }
    if (inspector instanceof Mpeg4Inspector) {
      return new Mpeg4Payloads();
    }
    if (inspector.knowsPictures()) {
      return inspector instanceof Vp9Inspector ? new Vp9Payloads() : new Av1Payloads();
    }
    return switch (track.encoding()) {
      case "MPA" -> new MpegAudioPayloads(track);
      case "OPUS", "MULTIOPUS" -> new OpusPackets();
      default -> AacPayloads.isFormatOf(track) ? new AacPayloads(track) : new OpaquePayloads();
    };
  }

  /** The payloads that carry one part. */
  List<ByteBuffer> payloads(byte[] part);

  /** The bytes that a segment file takes for the packets of a part of this length. */
  int storedLength(int partLength);

  /** The parts in the packets of one timestamp. */
  List<byte[]> parts(List<RtpPacket> packets);

  /** See {@link AccessUnit#configuration}. */
  List<byte[]> configuration(Track track, List<byte[]> parts);

  /** How long a part lasts if it is an access unit by itself; 0 if the parts make one. */
  default double ticksOf(byte[] part) {
    return 0;
  }

  /** How many of a part's first bytes {@link #isHeadEnough} should be shown. */
  default int headLength() {
    return 0;
  }

  /** Whether the rest of a part cannot change its frame's role, or the parameter sets in force. */
  default boolean isHeadEnough(byte[] head) {
    return true;
  }
}
