package org.lamina.media.matroska;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The ways in which one block holds several frames (RFC 9559 section 10.3). */
final class Lacing {
  private static final int NONE = 0;
  private static final int XIPH = 1;
  private static final int FIXED = 2;

  private Lacing() {}

  /**
   * The sizes of a block's frames. Throws {@link BufferUnderflowException} if they do not fit it.
   *
   * @param header from the block's start, at the position after its flags; it is left at the first
   *     frame
   */
  static List<Long> sizes(int lacing, ByteBuffer header, long blockSize) {
    int count = lacing == NONE ? 1 : (header.get() & 0xff) + 1;
    List<Long> sizes = new ArrayList<>();
    long size = 0;
    for (int frame = 0; frame < count - 1; frame++) {
      if (lacing == XIPH) {
        size = 0;
        for (int next = 0xff; next == 0xff; size += next) {
          next = header.get() & 0xff;
        }
      } else if (lacing == FIXED) {
        size = (blockSize - header.position()) / count;
      } else {
        int length = Element.length(header);
        size += Element.variable(header) - (frame == 0 ? 0 : (1L << (7 * length - 1)) - 1);
      }
      sizes.add(size);
    }
    sizes.add(blockSize - header.position() - sizes.stream().mapToLong(Long::longValue).sum());
    if (sizes.stream().anyMatch(one -> one < 0 || one > blockSize)) {
      throw new BufferUnderflowException();
    }
    return sizes;
  }
}
