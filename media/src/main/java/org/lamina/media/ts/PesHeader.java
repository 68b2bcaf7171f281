package org.lamina.media.ts;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The start of a PES packet (2.4.3.6). Its times have 33 bits, at 90 kHz.
 *
 * @param length of the header
 * @param payloadLength negative if it is not stated
 * @param shown {@link #UNTIMED} if it has no time, like {@code decoded}
 */
record PesHeader(int length, int payloadLength, long shown, long decoded) {
  static final long UNTIMED = -1;

  private static final int FIXED = 9;

  /** Null unless a whole header starts in the packet. */
  static @Nullable PesHeader of(TsPacket packet) {
    ByteBuffer bytes = packet.payload();
    if (!packet.starts()
        || bytes.limit() < FIXED
        || bytes.getInt(0) >>> 8 != 1
        || (bytes.get(6) & 0xc0) != 0x80) {
      return null;
    }
    int length = FIXED + (bytes.get(8) & 0xff);
    int times = bytes.get(7) >= 0 ? 0 : (bytes.get(7) & 0x40) == 0 ? 1 : 2;
    if (length > bytes.limit() || length < FIXED + 5 * times) {
      return null;
    }
    long shown = times == 0 ? UNTIMED : time(bytes, FIXED);
    return new PesHeader(
        length,
        Short.toUnsignedInt(bytes.getShort(4)) + 6 - length,
        shown,
        times == 2 ? time(bytes, FIXED + 5) : shown);
  }

  /** The ticks from one time to another, by the shorter way round the clock. */
  static long between(long from, long to) {
    return (to - from) << 31 >> 31;
  }

  boolean isTimed() {
    return shown != UNTIMED;
  }

  private static long time(ByteBuffer bytes, int at) {
    long high = (bytes.get(at) >> 1) & 7;
    return high << 30
        | (Short.toUnsignedLong(bytes.getShort(at + 1)) >> 1) << 15
        | Short.toUnsignedLong(bytes.getShort(at + 3)) >> 1;
  }
}
