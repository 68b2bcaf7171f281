package org.lamina.adapter.rtsp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.ByteBuf;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Tells an interleaved packet from stray bytes that begin with a dollar sign. A packet is on a
 * channel in use and has RTP's version. If its SSRC is not the one that its pair of channels had
 * last, it must also not swallow a message, or a packet whose SSRC is.
 */
final class PacketFinder {
  /** The bytes are no packet. */
  static final int NONE = -1;

  /** More bytes have to come. */
  static final int UNKNOWN = -2;

  private static final int FRAMING = 4;
  private static final int RTP_HEADER = 12;
  private static final long NO_SOURCE = -1;
  private static final String VERSION = "RTSP/1.";

  private final IntPredicate channels;
  private final long[] sources = new long[256];

  /** The offset in the connection up to which no packet of a known source begins. */
  private long searched;

  PacketFinder(IntPredicate channels) {
    this.channels = channels;
    Arrays.fill(sources, NO_SOURCE);
  }

  /**
   * The length of the whole packet behind the dollar sign that is to be read next.
   *
   * @param position the offset of that sign in the connection
   */
  int length(ByteBuf in, long position) {
    int at = in.readerIndex();
    if (in.readableBytes() <= FRAMING) {
      return UNKNOWN;
    }
    if (!hasHeader(in, at)) {
      return NONE;
    }
    int length = in.getUnsignedShort(at + 2);
    if (!isOfKnownSource(in, at)) {
      if (swallowsAnother(in, position, FRAMING + length)) {
        return NONE;
      }
      if (searched < position + FRAMING + length) {
        return UNKNOWN;
      }
    }
    if (in.readableBytes() < FRAMING + length) {
      return UNKNOWN;
    }
    sources[in.getUnsignedByte(at + 1)] = source(in, at);
    return length;
  }

  /**
   * Each byte is searched once, however many false starts claim it. The search stops where it needs
   * more bytes.
   */
  private boolean swallowsAnother(ByteBuf in, long position, int length) {
    for (searched = Math.max(searched, position + 1); searched < position + length; searched++) {
      int at = in.readerIndex() + (int) (searched - position);
      if (at >= in.writerIndex()) {
        return false;
      }
      if (endsVersion(in, at)) {
        return true;
      }
      if (in.getByte(at) != '$') {
        continue;
      }
      if (at + FRAMING >= in.writerIndex()) {
        // A connection's last packet may end in a dollar sign, so a whole one is not kept waiting.
        if (in.readableBytes() < length) {
          return false;
        }
      } else if (hasHeader(in, at)
          && (isOfKnownSource(in, at) || at + FRAMING + RTP_HEADER > in.writerIndex())) {
        return isOfKnownSource(in, at);
      }
    }
    return false;
  }

  /** Every message names its version in its first line. */
  private static boolean endsVersion(ByteBuf in, int at) {
    int from = at + 1 - VERSION.length();
    return in.getByte(at) == '.'
        && from > in.readerIndex()
        && in.toString(from, VERSION.length(), US_ASCII).equals(VERSION);
  }

  private boolean hasHeader(ByteBuf in, int at) {
    return (in.getByte(at + FRAMING) & 0xc0) == 0x80
        && in.getUnsignedShort(at + 2) >= 4
        && channels.test(in.getUnsignedByte(at + 1));
  }

  private boolean isOfKnownSource(ByteBuf in, int at) {
    long source = source(in, at);
    int channel = in.getUnsignedByte(at + 1);
    return source != NO_SOURCE && (source == sources[channel] || source == sources[channel ^ 1]);
  }

  /** RTCP has packet types from 192 to 223 (RFC 5761 section 4), and its SSRC comes sooner. */
  private static long source(ByteBuf in, int at) {
    int start = at + FRAMING;
    int end = Math.min(in.writerIndex(), start + in.getUnsignedShort(at + 2));
    if (start + 8 > end) {
      return NO_SOURCE;
    }
    int ssrc = start + ((in.getByte(start + 1) & 0xe0) == 0xc0 ? 4 : 8);
    return ssrc + 4 > end ? NO_SOURCE : in.getUnsignedInt(ssrc);
  }
}
