package org.lamina.media.sound;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.FileWindow;

/**
 * The header of a page (RFC 3533 section 6).
 *
 * @param granule for Opus, the samples at 48 kHz up to the end of the page's last whole packet; -1
 *     if it has none
 * @param lacing a byte for each segment, with its length; a packet ends with one below 255
 * @param body where the first segment starts
 */
record OggPage(int flags, long granule, int serial, ByteBuffer lacing, long body, long end) {
  static final int CAPTURE = 0x4f676753;

  private static final int FIXED = 27;
  private static final int FULL = 255;

  /** Null if no whole page is at an offset. */
  static @Nullable OggPage at(FileWindow file, long offset) throws IOException {
    ByteBuffer header = file.bytes(offset, FIXED + FULL);
    if (header.limit() < FIXED
        || header.getInt(0) != CAPTURE
        || header.get(4) != 0
        || header.limit() < FIXED + (header.get(26) & 0xff)) {
      return null;
    }
    ByteBuffer lacing = header.slice(FIXED, header.get(26) & 0xff);
    long body = offset + FIXED + lacing.limit();
    long end = body + IntStream.range(0, lacing.limit()).map(i -> lacing.get(i) & 0xff).sum();
    header.order(ByteOrder.LITTLE_ENDIAN);
    return end > file.end()
        ? null
        : new OggPage(header.get(5), header.getLong(6), header.getInt(14), lacing, body, end);
  }

  boolean beginsStream() {
    return (flags & 2) != 0;
  }

  int segment(int index) {
    return lacing.get(index) & 0xff;
  }

  boolean endsPacket(int index) {
    return segment(index) < FULL;
  }

  /** Whether the next page starts with a new packet. */
  boolean endsWithAPacket() {
    return lacing.limit() > 0 && endsPacket(lacing.limit() - 1);
  }
}
