package org.lamina.media.codec;

import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * The header of one of AV1's open bitstream units (AV1 section 5.3).
 *
 * @param body where its content starts
 * @param size of its content; -1 if it does not state that
 */
public record Obu(int type, int temporalLayer, int body, long size) {
  /** A header with an extension and the longest size. */
  public static final int MAX_HEADER = 10;

  static final int SEQUENCE_HEADER = 1;

  private static final int TEMPORAL_DELIMITER = 2;
  private static final int FRAME_HEADER = 3;
  private static final int FRAME = 6;
  private static final int TILE_LIST = 8;

  /** Of the unit at index 0; empty if the bytes end within it. */
  public static Optional<Obu> of(ByteBuffer unit) {
    int first = unit.limit() == 0 ? 0x80 : unit.get(0) & 0xff;
    int at = (first & 4) == 0 ? 1 : 2;
    if (first >= 0x80 || at > unit.limit()) {
      return Optional.empty();
    }
    int layer = at == 1 ? 0 : (unit.get(1) & 0xff) >> 5;
    if ((first & 2) == 0) {
      return Optional.of(new Obu(first >> 3, layer, at, -1));
    }
    long size = 0;
    for (int shift = 0; at < Math.min(MAX_HEADER, unit.limit()); shift += 7) {
      byte next = unit.get(at++);
      size |= (long) (next & 0x7f) << shift;
      if (next >= 0) {
        return Optional.of(new Obu(first >> 3, layer, at, size));
      }
    }
    return Optional.empty();
  }

  /** Neither RTP nor MP4 carries the other two kinds. */
  public boolean isCarried() {
    return type != TEMPORAL_DELIMITER && type != TILE_LIST;
  }

  boolean opensFrame() {
    return type == FRAME || type == FRAME_HEADER;
  }

  BitReader content(ByteBuffer unit) {
    return BitReader.plain(unit.slice(body, unit.limit() - body));
  }
}
