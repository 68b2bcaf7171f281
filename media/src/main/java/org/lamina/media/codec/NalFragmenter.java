package org.lamina.media.codec;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.lamina.media.rtp.RtpPacket;

/** Cuts H.264 and H.265 NAL units into fragments (RFC 6184 section 5.8, RFC 7798 section 4.4.3). */
public final class NalFragmenter {
  /** What fits an Ethernet frame over IPv4. Larger packets come interleaved in TCP. */
  static final int MAX_PACKET = 1472;

  private static final int OVERSIZE_PIECE = 1380;
  private static final int START = 0x80;
  private static final int END = 0x40;

  private final NalInspector format;
  private final int headerLength;
  private final int piece;

  /**
   * @param piece how much of a unit's body a fragment carries
   */
  NalFragmenter(NalInspector format, int piece) {
    this.format = format;
    this.piece = piece;
    headerLength = format.headerLength();
  }

  /**
   * The packets to send in place of an origin's packet that no datagram holds. They have its
   * header, and only the last keeps the marker.
   */
  public static List<RtpPacket> of(FrameInspector format, RtpPacket packet) {
    if (packet.array().length <= MAX_PACKET || !(format instanceof NalInspector nal)) {
      return List.of(packet);
    }
    List<ByteBuffer> payloads = new NalFragmenter(nal, OVERSIZE_PIECE).split(packet);
    return payloads.isEmpty() ? List.of(packet) : packet.withPayloads(payloads, packet.marker());
  }

  private List<ByteBuffer> split(RtpPacket packet) {
    ByteBuffer payload = packet.payload();
    if (payload.limit() <= headerLength + 1) {
      return List.of();
    }
    if (format.isFragment(format.type(payload.get(0)))) {
      return cut(payload, payload.get(headerLength) & 0xff, headerLength + 1);
    }
    return new NalUnits(format)
        .carriedBy(List.of(packet)).stream()
            .map(ByteBuffer::wrap)
            .flatMap(
                unit ->
                    unit.limit() > piece + headerLength
                        ? fragments(unit).stream()
                        : Stream.of(unit))
            .toList();
  }

  /** The payloads of a whole unit. */
  List<ByteBuffer> fragments(ByteBuffer unit) {
    return cut(unit, START | END | format.type(unit.get(0)), headerLength);
  }

  /**
   * Cuts what follows an index.
   *
   * @param fragmentHeader as if all of it were one fragment
   */
  private List<ByteBuffer> cut(ByteBuffer unit, int fragmentHeader, int from) {
    List<ByteBuffer> fragments = new ArrayList<>();
    for (int at = from; at < unit.limit(); at += piece) {
      int length = Math.min(piece, unit.limit() - at);
      ByteBuffer fragment = ByteBuffer.allocate(headerLength + 1 + length);
      if (format instanceof H265Inspector) {
        fragment.put((byte) ((unit.get(0) & 0x81) | (49 << 1))).put(unit.get(1));
      } else {
        fragment.put((byte) ((unit.get(0) & 0xe0) | 28));
      }
      int cleared = (at > from ? START : 0) | (at + length < unit.limit() ? END : 0);
      fragments.add(
          fragment.put((byte) (fragmentHeader & ~cleared)).put(unit.slice(at, length)).clear());
    }
    return fragments;
  }
}
