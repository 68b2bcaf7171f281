package org.lamina.media.codec;

import static org.lamina.media.codec.NalUnits.END;
import static org.lamina.media.codec.NalUnits.START;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.lamina.media.rtp.RtpPacket;

/** Cuts H.264 and H.265 NAL units into fragments (RFC 6184 section 5.8, RFC 7798 section 4.4.3). */
public final class NalFragmenter {
  /** What fits an Ethernet frame over IPv4. Larger packets come interleaved in TCP. */
  static final int MAX_PACKET = 1472;

  private static final int OVERSIZE_PIECE = 1380;

  private NalFragmenter() {}

  /**
   * The packets to send in place of an origin's packet that no datagram holds. They have its
   * header, and only the last keeps the marker.
   */
  public static List<RtpPacket> of(FrameInspector format, RtpPacket packet) {
    if (packet.array().length <= MAX_PACKET || !(format instanceof NalInspector nal)) {
      return List.of(packet);
    }
    List<ByteBuffer> payloads = split(nal, packet);
    return payloads.isEmpty() ? List.of(packet) : packet.withPayloads(payloads, packet.marker());
  }

  private static List<ByteBuffer> split(NalInspector format, RtpPacket packet) {
    ByteBuffer payload = packet.payload();
    int header = format.headerLength();
    if (payload.limit() <= header + 1) {
      return List.of();
    }
    if (format.isFragment(payload.get(0))) {
      return cut(format, payload, payload.get(header) & 0xff, header + 1, OVERSIZE_PIECE);
    }
    return new NalUnits(format)
        .carriedBy(List.of(packet)).stream()
            .flatMap(
                unit -> payloads(format, unit, OVERSIZE_PIECE + header, OVERSIZE_PIECE).stream())
            .toList();
  }

  /** A unit of up to {@code longest} bytes as it is, and a longer one in fragments. */
  static List<ByteBuffer> payloads(NalInspector format, byte[] unit, int longest, int piece) {
    ByteBuffer whole = ByteBuffer.wrap(unit);
    return unit.length <= longest
        ? List.of(whole)
        : cut(format, whole, START | END | format.type(unit[0]), format.headerLength(), piece);
  }

  /**
   * Cuts what follows an index into pieces of so many bytes.
   *
   * @param fragmentHeader as if all of it were one fragment
   */
  private static List<ByteBuffer> cut(
      NalInspector format, ByteBuffer unit, int fragmentHeader, int from, int piece) {
    byte[] header = format.header(unit, format.fragmentType());
    List<ByteBuffer> fragments = new ArrayList<>();
    for (int at = from; at < unit.limit(); at += piece) {
      int length = Math.min(piece, unit.limit() - at);
      int cleared = (at > from ? START : 0) | (at + length < unit.limit() ? END : 0);
      ByteBuffer fragment = ByteBuffer.allocate(header.length + 1 + length).put(header);
      fragments.add(
          fragment.put((byte) (fragmentHeader & ~cleared)).put(unit.slice(at, length)).clear());
    }
    return fragments;
  }
}
