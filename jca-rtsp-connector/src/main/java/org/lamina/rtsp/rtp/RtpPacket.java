package org.lamina.rtsp.rtp;

import java.nio.ByteBuffer;
import java.util.Optional;

/** A received RTP packet whose header has been checked. */
public final class RtpPacket {
  public static final int HEADER = 12;

  private final byte[] array;
  private final ByteBuffer bytes;
  private final int payloadStart;
  private final int payloadEnd;

  private RtpPacket(byte[] array, int payloadStart, int payloadEnd) {
    this.array = array;
    this.bytes = ByteBuffer.wrap(array);
    this.payloadStart = payloadStart;
    this.payloadEnd = payloadEnd;
  }

  /** Empty if the bytes are no RTP packet. The array is kept, not copied. */
  public static Optional<RtpPacket> parse(byte[] packet) {
    if (packet.length < HEADER || (packet[0] & 0xc0) != 0x80 || Rtcp.isType(packet[1] & 0xff)) {
      return Optional.empty();
    }

    int start = HEADER + 4 * (packet[0] & 0x0f);
    if ((packet[0] & 0x10) != 0) {
      if (start + 4 > packet.length) {
        return Optional.empty();
      }
      start += 4 + 4 * Short.toUnsignedInt(ByteBuffer.wrap(packet).getShort(start + 2));
    }
    int end = packet.length - ((packet[0] & 0x20) == 0 ? 0 : packet[packet.length - 1] & 0xff);
    return start > end ? Optional.empty() : Optional.of(new RtpPacket(packet, start, end));
  }

  public boolean marker() {
    return bytes.get(1) < 0;
  }

  public int sequence() {
    return Short.toUnsignedInt(bytes.getShort(2));
  }

  public int timestamp() {
    return bytes.getInt(4);
  }

  public int ssrc() {
    return bytes.getInt(8);
  }

  /** With contributing sources and the extension. */
  public int headerLength() {
    return payloadStart;
  }

  /** The whole packet. */
  public byte[] array() {
    return array;
  }

  /** The payload alone, from index 0. */
  public ByteBuffer payload() {
    return bytes.slice(payloadStart, payloadEnd - payloadStart);
  }
}
