package org.lamina.media.codec;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.lamina.media.rtp.RtpPacket;

/**
 * A part in pieces, each behind one byte that marks the first and the last, as VP9 and AV1 have it.
 */
final class MarkedPieces {
  private static final int PIECE = PayloadFormat.MAX_PAYLOAD - 1;

  /** Makes the byte before a piece. */
  interface Mark {
    int of(boolean first, boolean last);
  }

  private MarkedPieces() {}

  static List<ByteBuffer> cut(byte[] part, Mark mark) {
    List<ByteBuffer> pieces = new ArrayList<>();
    for (int at = 0; at < part.length; at += PIECE) {
      int length = Math.min(PIECE, part.length - at);
      byte before = (byte) mark.of(at == 0, at + length == part.length);
      pieces.add(ByteBuffer.allocate(1 + length).put(before).put(part, at, length).flip());
    }
    return pieces;
  }

  static int storedLength(int partLength) {
    return partLength + (PayloadFormat.PACKET_OVERHEAD + 1) * ((partLength + PIECE - 1) / PIECE);
  }

  /** A part whose last piece is missing is left out. */
  static List<byte[]> join(List<RtpPacket> packets, Predicate<Byte> isLast) {
    List<byte[]> parts = new ArrayList<>();
    ByteArrayOutputStream part = new ByteArrayOutputStream();
    for (RtpPacket packet : packets) {
      ByteBuffer payload = packet.payload();
      if (payload.limit() > 1) {
        part.writeBytes(NalUnits.bytes(payload, 1));
        if (isLast.test(payload.get(0))) {
          parts.add(part.toByteArray());
          part.reset();
        }
      }
    }
    return parts;
  }
}
