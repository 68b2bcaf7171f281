package org.lamina.media.rtp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.ByteBuf;
import java.util.Optional;
import java.util.OptionalLong;

/** Writes the RTCP packets that Lamina sends, and reads what it needs of those it gets. */
public final class Rtcp {
  private static final int SENDER_REPORT = 200;
  private static final int RECEIVER_REPORT = 201;
  private static final int SOURCE_DESCRIPTION = 202;
  private static final int BYE = 203;
  private static final long SECONDS_1900_TO_1970 = 2_208_988_800L;

  private Rtcp() {}

  /**
   * What a compound packet from a sender says.
   *
   * @param packetsSent the sender report's packet count, if there is a report
   */
  public record FromSender(OptionalLong packetsSent, boolean bye) {}

  /**
   * A sender report's pair of times (RFC 3550 section 6.4.1).
   *
   * @param ntp seconds in the upper 32 bits, and their fraction in the lower
   * @param timestamp what an RTP packet of that instant would have
   */
  public record SenderTime(long ntp, int timestamp) {}

  /** Empty unless a compound packet starts with a sender report that has a wall-clock time. */
  public static Optional<SenderTime> senderTime(ByteBuf compound) {
    int at = compound.readerIndex();
    return compound.readableBytes() >= 28
            && compound.getUnsignedByte(at + 1) == SENDER_REPORT
            && compound.getLong(at + 8) != 0
        ? Optional.of(new SenderTime(compound.getLong(at + 8), compound.getInt(at + 16)))
        : Optional.empty();
  }

  /** Whether a packet is RTCP and not RTP (RFC 5761 section 4). */
  public static boolean isControl(ByteBuf packet) {
    return packet.readableBytes() >= 4 && isType(packet.getUnsignedByte(packet.readerIndex() + 1));
  }

  static boolean isType(int secondByte) {
    return secondByte >= SENDER_REPORT && secondByte <= 204;
  }

  /** Reads as far as the packet is well formed. */
  public static FromSender read(ByteBuf compound) {
    OptionalLong packetsSent = OptionalLong.empty();
    boolean bye = false;
    int at = compound.readerIndex();
    while (at + 4 <= compound.writerIndex() && (compound.getByte(at) & 0xc0) == 0x80) {
      int type = compound.getUnsignedByte(at + 1);
      int length = 4 + 4 * compound.getUnsignedShort(at + 2);
      if (at + length > compound.writerIndex()) {
        break;
      }
      if (type == SENDER_REPORT && length >= 28) {
        packetsSent = OptionalLong.of(compound.getUnsignedInt(at + 20));
      }
      bye |= type == BYE;
      at += length;
    }
    return new FromSender(packetsSent, bye);
  }

  /** A sender report that ties a timestamp to a wall-clock time, in microseconds since 1970. */
  public static void writeSenderReport(
      ByteBuf out, int ssrc, long epochMicros, int timestamp, long packets, long octets) {
    out.writeByte(0x80).writeByte(SENDER_REPORT).writeShort(6).writeInt(ssrc);
    out.writeLong(ntp(epochMicros));
    out.writeInt(timestamp).writeInt((int) packets).writeInt((int) octets);
  }

  /** What a receiver report names a sender report by. */
  public static int ntpMiddle(long epochMicros) {
    return (int) (ntp(epochMicros) >> 16);
  }

  private static long ntp(long epochMicros) {
    return ((epochMicros / 1_000_000 + SECONDS_1900_TO_1970) << 32)
        | (((epochMicros % 1_000_000) << 32) / 1_000_000);
  }

  /** A receiver report on one source, without jitter or round-trip fields. */
  public static void writeReceiverReport(
      ByteBuf out, int ssrc, int source, int lost, int highestSequence) {
    out.writeByte(0x81).writeByte(RECEIVER_REPORT).writeShort(7).writeInt(ssrc).writeInt(source);
    out.writeInt(Math.min(lost, 0x7fffff)).writeInt(highestSequence).writeZero(12);
  }

  /** The CNAME, which tells a player that tracks belong together. */
  public static void writeName(ByteBuf out, int ssrc, String cname) {
    byte[] name = cname.getBytes(US_ASCII);
    int words = (2 + name.length + 4) / 4;
    out.writeByte(0x81).writeByte(SOURCE_DESCRIPTION).writeShort(1 + words).writeInt(ssrc);
    out.writeByte(1).writeByte(name.length).writeBytes(name).writeZero(4 * words - 2 - name.length);
  }

  public static void writeBye(ByteBuf out, int ssrc) {
    out.writeByte(0x81).writeByte(BYE).writeShort(1).writeInt(ssrc);
  }
}
