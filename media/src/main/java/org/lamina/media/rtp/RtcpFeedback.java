package org.lamina.media.rtp;

import io.netty.buffer.ByteBuf;

/** Reads what a viewer says of the packets that it is sent, as far as it is well formed. */
public final class RtcpFeedback {
  private static final int SENDER_REPORT = 200;
  private static final int RECEIVER_REPORT = 201;
  private static final int TRANSPORT_FEEDBACK = 205;
  private static final int NACK = 1;
  private static final int CONGESTION_FEEDBACK = 11;
  private static final int BLOCK = 24;

  /** More requests in one datagram than a real loss could explain are not read. */
  private static final int MAX_NACKS = 64;

  /** RFC 8888's arrival time offsets from here up mean "too long ago" and "unknown". */
  private static final int NO_OFFSET = 0x1ffe;

  private RtcpFeedback() {}

  /**
   * A report block (RFC 3550 section 6.4.1).
   *
   * @param lost in all; duplicates make it smaller
   * @param lastReport the middle of the NTP time of the last sender report, or 0
   * @param delay the seconds since that came
   */
  public record Report(int ssrc, int lost, int highestSequence, int lastReport, double delay) {}

  /** Takes what is read. */
  public interface Listener {
    void report(Report report);

    /** A packet is asked for again (RFC 4585 section 6.2.1). */
    void missing(int ssrc, int sequence);

    /**
     * A packet has come (RFC 8888). Those of one source are told in order.
     *
     * @param delay the seconds from its arrival to this feedback; NaN if unknown
     */
    void arrived(int ssrc, int sequence, double delay);
  }

  public static void read(ByteBuf compound, Listener listener) {
    int at = compound.readerIndex();
    while (at + 4 <= compound.writerIndex() && (compound.getByte(at) & 0xc0) == 0x80) {
      int length = 4 + 4 * compound.getUnsignedShort(at + 2);
      if (at + length > compound.writerIndex()) {
        return;
      }
      ByteBuf packet = compound.slice(at, length);
      int count = packet.getByte(0) & 0x1f;
      int type = packet.getUnsignedByte(1);
      if (type == SENDER_REPORT || type == RECEIVER_REPORT) {
        reports(packet, type == SENDER_REPORT ? 28 : 8, count, listener);
      } else if (type == TRANSPORT_FEEDBACK && count == NACK) {
        nacks(packet, listener);
      } else if (type == TRANSPORT_FEEDBACK && count == CONGESTION_FEEDBACK) {
        arrivals(packet, listener);
      }
      at += length;
    }
  }

  private static void reports(ByteBuf packet, int first, int count, Listener listener) {
    int end = Math.min(packet.writerIndex(), first + count * BLOCK);
    for (int at = first; at + BLOCK <= end; at += BLOCK) {
      listener.report(
          new Report(
              packet.getInt(at),
              packet.getMedium(at + 5),
              packet.getInt(at + 8),
              packet.getInt(at + 16),
              packet.getUnsignedInt(at + 20) / 65536.0));
    }
  }

  private static void nacks(ByteBuf packet, Listener listener) {
    for (int at = 12; at + 4 <= Math.min(packet.writerIndex(), 12 + 4 * MAX_NACKS); at += 4) {
      int wanted = packet.getUnsignedShort(at + 2) << 1 | 1;
      for (int i = 0; i <= Short.SIZE; i++) {
        if ((wanted >> i & 1) != 0) {
          listener.missing(packet.getInt(8), (packet.getUnsignedShort(at) + i) & 0xffff);
        }
      }
    }
  }

  /** The packet ends in a timestamp, and each source's entries are padded to whole words. */
  private static void arrivals(ByteBuf packet, Listener listener) {
    int end = packet.writerIndex() - 4;
    for (int at = 8; at + 8 <= end; ) {
      int count = packet.getUnsignedShort(at + 6);
      for (int i = 0; i < count && at + 10 + 2 * i <= end; i++) {
        int entry = packet.getUnsignedShort(at + 8 + 2 * i);
        int offset = entry & 0x1fff;
        if ((entry & 0x8000) != 0) {
          listener.arrived(
              packet.getInt(at),
              (packet.getUnsignedShort(at + 4) + i) & 0xffff,
              offset < NO_OFFSET ? offset / 1024.0 : Double.NaN);
        }
      }
      at += 8 + 4 * ((count + 1) / 2);
    }
  }
}
