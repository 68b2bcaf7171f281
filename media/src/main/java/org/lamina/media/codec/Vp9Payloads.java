package org.lamina.media.codec;

import java.nio.ByteBuffer;
import java.util.List;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/**
 * VP9 with the shortest descriptor of RFC 9628 section 4.2. A superframe stays one part, as ffmpeg
 * and GStreamer send and expect it.
 */
record Vp9Payloads() implements PayloadFormat {
  static final int BEGINS = 0x08;

  private static final int PREDICTED = 0x40;
  private static final int ENDS = 0x04;

  @Override
  public List<ByteBuffer> payloads(byte[] part) {
    int predicted = Vp9Header.of(ByteBuffer.wrap(part)).key() ? 0 : PREDICTED;
    return MarkedPieces.cut(
        part, (first, last) -> predicted | (first ? BEGINS : 0) | (last ? ENDS : 0));
  }

  @Override
  public int storedLength(int partLength) {
    return MarkedPieces.storedLength(partLength);
  }

  @Override
  public List<byte[]> parts(List<RtpPacket> packets) {
    return MarkedPieces.join(packets, descriptor -> (descriptor & ENDS) != 0);
  }

  @Override
  public List<byte[]> configuration(Track track, List<byte[]> parts) {
    return VideoParameters.configuration(track, parts);
  }

  @Override
  public int headLength() {
    return 4;
  }
}
