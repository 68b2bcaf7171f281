package org.lamina.lab.load;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;

/** Which packets of one RTP stream have come and when, as RTCP tells it to the sender. */
final class ReceptionStats {
  /** Keeps a report within one datagram; a longer run takes several reports. */
  private static final int MAX_REPORTS = 512;

  private static final int RECEIVED = 0x8000;
  private static final int OVER_RANGE = 0x1ffe;
  private static final long SECOND = 1_000_000_000;

  private final int ssrc;
  private final int clockRate;
  private final long first;
  private final Map<Long, Long> unreportedNanos = new HashMap<>();
  private long highest;
  private long nextToReport;
  private long received;
  private long expectedBefore;
  private long receivedBefore;
  private int lastStamp;
  private long lastNanos;
  private double jitterTicks;
  private int senderReportStamp;
  private long senderReportNanos;

  /** Follows the stream of this packet. The caller must pass the packet to {@link #rtp} too. */
  ReceptionStats(ByteBuffer firstPacket, int clockRate) {
    this.clockRate = clockRate;
    ssrc = firstPacket.getInt(8);
    first = Short.toUnsignedInt(firstPacket.getShort(2));
    highest = first;
    nextToReport = first;
  }

  void rtp(ByteBuffer packet, long nowNanos) {
    if (packet.getInt(8) != ssrc) {
      return;
    }
    long sequence = highest + (short) (packet.getShort(2) - highest);
    highest = Math.max(highest, sequence);
    if (sequence >= nextToReport) {
      unreportedNanos.putIfAbsent(sequence, nowNanos);
    }
    int stamp = packet.getInt(4);
    if (received++ > 0) {
      // RFC 3550 section 6.4.1.
      double difference = (nowNanos - lastNanos) / 1e9 * clockRate - (stamp - lastStamp);
      jitterTicks += (Math.abs(difference) - jitterTicks) / 16;
    }
    lastStamp = stamp;
    lastNanos = nowNanos;
  }

  /** Takes the middle 32 bits of a sender report's NTP time. */
  void senderReport(int stamp, long nowNanos) {
    senderReportStamp = stamp;
    senderReportNanos = nowNanos;
  }

  boolean hasNews() {
    return nextToReport <= highest;
  }

  /** Writes a receiver report of one block (RFC 3550 section 6.4.2). */
  void writeReport(ByteBuffer out, int ownSsrc, long nowNanos) {
    long expected = highest - first + 1;
    long lately = expected - expectedBefore;
    long lostLately = lately - (received - receivedBefore);
    expectedBefore = expected;
    receivedBefore = received;
    int fraction = lostLately <= 0 ? 0 : (int) (256 * lostLately / lately);
    out.putInt(0x81c9_0007).putInt(ownSsrc).putInt(ssrc);
    out.putInt((fraction << 24) | (int) ((expected - received) & 0xff_ffff));
    out.putInt((int) highest).putInt((int) jitterTicks).putInt(senderReportStamp);
    out.putInt(senderReportStamp == 0 ? 0 : shortNtp(nowNanos - senderReportNanos));
  }

  /**
   * Writes congestion control feedback on the packets since the last (RFC 8888 section 3.1). As in
   * its erratum 8166, num_reports is the number of packets reported.
   */
  void writeFeedback(ByteBuffer out, int ownSsrc, long nowNanos) {
    int count = (int) Math.min(MAX_REPORTS, highest - nextToReport + 1);
    out.putShort((short) 0x8bcd).putShort((short) (4 + (count + 1) / 2)).putInt(ownSsrc);
    out.putInt(ssrc).putShort((short) nextToReport).putShort((short) count);
    for (int i = 0; i < count; i++) {
      Long came = unreportedNanos.remove(nextToReport++);
      out.putShort(
          (short)
              (came == null
                  ? 0
                  : RECEIVED | Math.min(OVER_RANGE, (nowNanos - came) * 1024 / SECOND)));
    }
    if (count % 2 != 0) {
      out.putShort((short) 0);
    }
    out.putInt(shortNtp(nowNanos));
  }

  /** Seconds in 16.16 fixed point. */
  private static int shortNtp(long nanos) {
    return (int)
        ((Math.floorDiv(nanos, SECOND) << 16) + (Math.floorMod(nanos, SECOND) << 16) / SECOND);
  }
}
