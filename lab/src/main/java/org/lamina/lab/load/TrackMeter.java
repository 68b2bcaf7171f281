package org.lamina.lab.load;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;

/**
 * Accounts for one track of one viewer, with no allocation for a packet.
 *
 * <p>As in a player, the first packet starts the clock, so media sent ahead is never late and a
 * delay is never forgiven. A frame arrives with its marker bit and is due at the highest timestamp
 * so far, because a B-frame cannot be sent before the later frame that it refers to.
 */
final class TrackMeter {
  private static final long LATE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
  private static final int RTP_HEADER = 12;
  private static final int RTCP_HEADER = 4;
  private static final int RTCP_BYE = 203;

  private final double nanosPerTick;
  private long startNanos;
  private short nextSequence;
  private int highestStamp;
  private long elapsedTicks;
  private boolean ended;
  private long bytes;
  private long frames;
  private long gaps;
  private long lateFrames;

  TrackMeter(int clockRate) {
    nanosPerTick = 1e9 / clockRate;
  }

  /** Takes one RTP packet (RFC 3550 section 5.1). */
  void rtp(ByteBuffer buffer, int offset, int length, long nowNanos) throws ProtocolException {
    if (length < RTP_HEADER || (buffer.get(offset) & 0xc0) != 0x80) {
      throw new ProtocolException("received a packet that is not RTP");
    }
    short sequence = buffer.getShort(offset + 2);
    int stamp = buffer.getInt(offset + 4);
    if (!started()) {
      startNanos = nowNanos;
      nextSequence = sequence;
      highestStamp = stamp;
    }
    bytes += length;

    // Differences are taken in the fields' own widths, which undoes their wrapping.
    short skipped = (short) (sequence - nextSequence);
    if (skipped != 0) {
      gaps++;
    }
    if (skipped >= 0) {
      nextSequence = (short) (sequence + 1);
    }
    int step = stamp - highestStamp;
    if (step > 0) {
      highestStamp = stamp;
      elapsedTicks += step;
    }

    if ((buffer.get(offset + 1) & 0x80) != 0) {
      frames++;
      if (behindNanos(nowNanos) > LATE_NANOS) {
        lateFrames++;
      }
    }
  }

  /** Takes one compound RTCP packet (RFC 3550 section 6.1), and looks for a BYE in it. */
  void rtcp(ByteBuffer buffer, int offset, int length) {
    int at = offset;
    while (at + RTCP_HEADER <= offset + length) {
      ended |= Byte.toUnsignedInt(buffer.get(at + 1)) == RTCP_BYE;
      at += RTCP_HEADER + 4 * Short.toUnsignedInt(buffer.getShort(at + 2));
    }
  }

  /** How far the clock has run past the media received; negative while the sender is ahead. */
  long behindNanos(long nowNanos) {
    return nowNanos - startNanos - (long) (elapsedTicks * nanosPerTick);
  }

  boolean started() {
    return bytes > 0;
  }

  boolean ended() {
    return ended;
  }

  Tally tally() {
    return new Tally(bytes, frames, gaps, lateFrames);
  }
}
