package org.lamina.media.rtp;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** An RTP packet whose header has been checked. */
public final class RtpPacket {
  public static final int HEADER = 12;

  /** The bytes before a packet in interleaved framing (RFC 2326 section 10.12). */
  public static final int FRAMING = 4;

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

  /** A fixed header with no payload, no sequence number and no source. */
  public static RtpPacket header(int payloadType, int timestamp) {
    ByteBuffer header =
        ByteBuffer.allocate(HEADER).put((byte) 0x80).put((byte) (payloadType & 0x7f));
    return new RtpPacket(header.putInt(4, timestamp).array(), HEADER, HEADER);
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

  public int payloadType() {
    return bytes.get(1) & 0x7f;
  }

  /** The header extension with its own four bytes, from index 0; empty if there is none. */
  ByteBuffer extension() {
    return bytes.slice(extensionStart(), payloadStart - extensionStart());
  }

  /** A copy with another extension, or with none if that is empty. */
  RtpPacket withExtension(ByteBuffer extension) {
    int at = extensionStart();
    int length = extension.limit();
    ByteBuffer copy = ByteBuffer.allocate(at + length + payloadEnd - payloadStart);
    copy.put(array, 0, at).put(extension.duplicate()).put(payload());
    copy.put(0, (byte) ((array[0] & 0xcf) | (length > 0 ? 0x10 : 0)));
    if (length > 0) {
      copy.putShort(at + 2, (short) (length / 4 - 1));
    }
    return new RtpPacket(copy.array(), at + length, copy.capacity());
  }

  /** A copy of the fixed header, before another payload. */
  public RtpPacket withPayload(ByteBuffer payload, boolean marker) {
    ByteBuffer copy = ByteBuffer.allocate(HEADER + payload.remaining());
    copy.put(array, 0, HEADER).put(payload.duplicate());
    copy.put(0, (byte) 0x80).put(1, (byte) (payloadType() | (marker ? 0x80 : 0)));
    return new RtpPacket(copy.array(), HEADER, copy.capacity());
  }

  /** The same for several payloads, of which only the last can have the marker. */
  public List<RtpPacket> withPayloads(List<ByteBuffer> payloads, boolean marker) {
    return IntStream.range(0, payloads.size())
        .mapToObj(i -> withPayload(payloads.get(i), marker && i == payloads.size() - 1))
        .toList();
  }

  /** A copy with another timestamp. */
  public RtpPacket stamped(int timestamp) {
    return new RtpPacket(
        ByteBuffer.wrap(array.clone()).putInt(4, timestamp).array(), payloadStart, payloadEnd);
  }

  /** A copy with another payload type. */
  public RtpPacket typed(int payloadType) {
    byte[] copy = array.clone();
    copy[1] = (byte) ((copy[1] & 0x80) | (payloadType & 0x7f));
    return new RtpPacket(copy, payloadStart, payloadEnd);
  }

  private int extensionStart() {
    return HEADER + 4 * (array[0] & 0x0f);
  }
}
