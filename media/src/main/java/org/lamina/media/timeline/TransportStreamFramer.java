package org.lamina.media.timeline;

import java.nio.ByteBuffer;
import org.lamina.media.frame.Frame;
import org.lamina.media.rtp.Resequencer;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/**
 * Gives an MPEG transport stream (RFC 2250) frames that are the same in every fill. Servers group
 * its packets from wherever a seek has landed, and some stamp them with the time of sending. So
 * each clock reference (ISO/IEC 13818-1, 2.4.3.4) starts an RTP packet and a timestamp, which
 * follows that clock. The stream's bytes stay as they are.
 */
final class TransportStreamFramer {
  private static final int PACKET = 188;
  private static final int SYNC = 0x47;
  private static final int NONE = Integer.MAX_VALUE;

  /** In ticks of 90 kHz. A stream has a clock reference every tenth of a second, or none at all. */
  private static final int MAX_INTERVAL = 90_000;

  /** The origin's own timestamps have the last word on positions, within this many ticks. */
  private static final int MAX_DRIFT = 45_000;

  private final Resequencer.Sink next;
  private boolean started;

  /** No clock reference has come for too long, so the origin's timestamps pass. */
  private boolean clockless;

  private int stamp;

  /** The origin's timestamp at the latest clock reference, or at the start. */
  private int stampedAt;

  /** The lowest PID with a clock, and its latest reference. */
  private int clockPid = NONE;

  private int clock;

  TransportStreamFramer(Resequencer.Sink next) {
    this.next = next;
  }

  static boolean isFormatOf(Track track) {
    return track.isVideo() && track.encoding().equals("MP2T");
  }

  static boolean startsWithClock(Frame frame) {
    ByteBuffer data = frame.data();
    int length = Short.toUnsignedInt(data.getShort(frame.offset() + 2));
    return length >= RtpPacket.HEADER + PACKET
        && hasClock(data, frame.offset() + Frame.FRAMING + RtpPacket.HEADER);
  }

  void accept(RtpPacket packet, boolean afterLoss) {
    int own = packet.timestamp();
    if (!started) {
      started = true;
      stamp = own;
      stampedAt = own;
    }
    clockless |= Math.abs(own - stampedAt) > (clockPid == NONE ? MAX_INTERVAL / 4 : MAX_INTERVAL);
    if (clockless && (own - stamp > 0 || stamp - own > MAX_INTERVAL)) {
      stamp = own;
    }
    ByteBuffer payload = packet.payload();
    int from = 0;
    for (int at = 0; at + PACKET <= payload.limit(); at += PACKET) {
      if (hasClock(payload, at) && pid(payload, at) <= clockPid) {
        if (at > from) {
          pass(packet, payload.slice(from, at - from), afterLoss && from == 0);
          from = at;
        }
        follow(
            pid(payload, at),
            payload.getInt(at + 6) << 1 | (payload.get(at + 10) & 0xff) >> 7,
            own);
      }
    }
    pass(packet, payload.slice(from, payload.limit() - from), afterLoss && from == 0);
  }

  private void follow(int pid, int reference, int own) {
    int step = reference - clock;
    int wanted = pid == clockPid && step > 0 && step <= MAX_INTERVAL ? stamp + step : own;
    int bounded = own + Math.max(-MAX_DRIFT, Math.min(MAX_DRIFT, wanted - own));
    stamp = bounded - stamp > 0 ? bounded : stamp + 1;
    stampedAt = own;
    clockPid = pid;
    clockless = false;
    clock = reference;
  }

  private void pass(RtpPacket packet, ByteBuffer payload, boolean afterLoss) {
    next.packet(packet.withPayload(payload, false).stamped(stamp), afterLoss);
  }

  /** An adaptation field of seven bytes or more, with the flag for a PCR. */
  private static boolean hasClock(ByteBuffer bytes, int at) {
    return bytes.get(at) == SYNC
        && (bytes.get(at + 3) & 0x20) != 0
        && (bytes.get(at + 4) & 0xff) >= 7
        && (bytes.get(at + 5) & 0x10) != 0;
  }

  private static int pid(ByteBuffer bytes, int at) {
    return bytes.getShort(at + 1) & 0x1fff;
  }
}
