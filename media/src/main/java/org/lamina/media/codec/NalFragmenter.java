package org.lamina.media.codec;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.lamina.media.rtp.RtpPacket;

/** Splits H.264 and H.265 packets that no datagram holds (RFC 6184 section 5.8, RFC 7798 4.4.3). */
public final class NalFragmenter {
  /** What fits an Ethernet frame over IPv4. Larger ones come interleaved in TCP. */
  static final int MAX_PACKET = 1472;

  private static final int PIECE = 1380;
  private static final int START = 0x80;
  private static final int END = 0x40;

  private final boolean h265;
  private final int headerLength;

  private NalFragmenter(boolean h265) {
    this.h265 = h265;
    headerLength = h265 ? 2 : 1;
  }

  /** The packets to send in place of one, with its header. Only the last keeps the marker. */
  public static List<RtpPacket> of(FrameInspector format, RtpPacket packet) {
    if (packet.array().length <= MAX_PACKET || !(format instanceof NalInspector nal)) {
      return List.of(packet);
    }
    List<ByteBuffer> payloads = new ArrayList<>();
    new NalFragmenter(nal instanceof H265Inspector).split(nal, packet.payload(), payloads);
    return payloads.isEmpty()
        ? List.of(packet)
        : IntStream.range(0, payloads.size())
            .mapToObj(
                i ->
                    packet.withPayload(
                        payloads.get(i), packet.marker() && i == payloads.size() - 1))
            .toList();
  }

  private void split(NalInspector nal, ByteBuffer payload, List<ByteBuffer> out) {
    if (payload.limit() <= headerLength + 1) {
      return;
    }
    int type = nal.type(payload.get(0));
    if (nal.isFragment(type)) {
      cut(payload, payload.get(headerLength) & 0xff, headerLength + 1, out);
    } else if (!nal.isAggregate(type)) {
      unit(nal, payload, out);
    } else {
      for (int at = headerLength; at + 2 <= payload.limit(); ) {
        int length = Math.min(Short.toUnsignedInt(payload.getShort(at)), payload.limit() - at - 2);
        unit(nal, payload.slice(at + 2, length), out);
        at += 2 + length;
      }
    }
  }

  private void unit(NalInspector nal, ByteBuffer unit, List<ByteBuffer> out) {
    if (unit.limit() > PIECE + headerLength) {
      cut(unit, START | END | nal.type(unit.get(0)), headerLength, out);
    } else if (unit.hasRemaining()) {
      out.add(unit);
    }
  }

  /**
   * Cuts what follows an index.
   *
   * @param fragmentHeader as if all of it were one fragment
   */
  private void cut(ByteBuffer unit, int fragmentHeader, int from, List<ByteBuffer> out) {
    for (int at = from; at < unit.limit(); at += PIECE) {
      int length = Math.min(PIECE, unit.limit() - at);
      ByteBuffer piece = ByteBuffer.allocate(headerLength + 1 + length);
      if (h265) {
        piece.put((byte) ((unit.get(0) & 0x81) | (49 << 1))).put(unit.get(1));
      } else {
        piece.put((byte) ((unit.get(0) & 0xe0) | 28));
      }
      int cleared = (at > from ? START : 0) | (at + length < unit.limit() ? END : 0);
      out.add(piece.put((byte) (fragmentHeader & ~cleared)).put(unit.slice(at, length)).clear());
    }
  }
}
