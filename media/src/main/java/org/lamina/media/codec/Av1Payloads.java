package org.lamina.media.codec;

import java.nio.ByteBuffer;
import java.util.List;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/**
 * AV1 with one OBU, or a piece of one, in each payload (RTP Payload Format for AV1, section 4.4).
 * An OBU keeps its size field, as that format allows, so that a sample comes back byte for byte.
 */
record Av1Payloads() implements PayloadFormat {
  static final int CONTINUES = 0x80;

  private static final int GOES_ON = 0x40;
  private static final int ONE_ELEMENT = 0x10;
  private static final int NEW_SEQUENCE = 0x08;

  @Override
  public List<ByteBuffer> payloads(byte[] part) {
    int opening = isSequenceHeader(part) ? NEW_SEQUENCE : 0;
    return MarkedPieces.cut(
        part, (first, last) -> ONE_ELEMENT | (first ? opening : CONTINUES) | (last ? 0 : GOES_ON));
  }

  @Override
  public int storedLength(int partLength) {
    return MarkedPieces.storedLength(partLength);
  }

  @Override
  public List<byte[]> parts(List<RtpPacket> packets) {
    return MarkedPieces.join(packets, header -> (header & GOES_ON) == 0);
  }

  @Override
  public List<byte[]> configuration(Track track, List<byte[]> parts) {
    return VideoParameters.configuration(track, parts);
  }

  /** A frame's header says within 8 bytes what it refreshes. */
  @Override
  public int headLength() {
    return Obu.MAX_HEADER + 8;
  }

  @Override
  public boolean isHeadEnough(byte[] head) {
    return !isSequenceHeader(head);
  }

  private static boolean isSequenceHeader(byte[] unit) {
    return unit.length > 0 && unit[0] >> 3 == Obu.SEQUENCE_HEADER;
  }
}
