package org.lamina.media.matroska;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.FileWindow;

/**
 * Where an EBML element lies (RFC 8794).
 *
 * @param body where its content starts
 * @param size of its content; {@link #UNKNOWN} if its writer has not come back to state it
 */
record Element(int id, long body, long size) {
  static final long UNKNOWN = -1;
  static final int MAX_HEADER = 12;

  static final int EBML = 0x1a45dfa3;
  static final int SEGMENT = 0x18538067;
  static final int CLUSTER = 0x1f43b675;

  /** Null if no whole header stands at an offset. */
  static @Nullable Element at(FileWindow file, long offset) throws IOException {
    return read(file.bytes(offset, MAX_HEADER), offset);
  }

  /**
   * Reads a header at a buffer's position.
   *
   * @param offset of the buffer's start
   */
  static @Nullable Element read(ByteBuffer bytes, long offset) {
    int idLength = length(bytes);
    if (idLength > Integer.BYTES || idLength > bytes.remaining()) {
      return null;
    }
    int id = (int) unsigned(bytes, idLength);
    int sizeLength = length(bytes);
    if (sizeLength > Math.min(Long.BYTES, bytes.remaining())) {
      return null;
    }
    long size = variable(bytes);
    return new Element(
        id, offset + bytes.position(), size == (1L << (7 * sizeLength)) - 1 ? UNKNOWN : size);
  }

  /** The length of the number of variable size at a buffer's position; over 8 if there is none. */
  static int length(ByteBuffer bytes) {
    return Integer.numberOfLeadingZeros(
            bytes.hasRemaining() ? bytes.get(bytes.position()) & 0xff : 0)
        - 23;
  }

  /** Reads such a number. */
  static long variable(ByteBuffer bytes) {
    int length = length(bytes);
    if (length > Long.BYTES) {
      throw new BufferUnderflowException();
    }
    return unsigned(bytes, length) & ((1L << (7 * length)) - 1);
  }

  static long unsigned(ByteBuffer bytes, int length) {
    long number = 0;
    for (int i = 0; i < length; i++) {
      number = number << 8 | (bytes.get() & 0xff);
    }
    return number;
  }

  long end() {
    return body + size;
  }

  /** Whether it has a size, and all of it lies before an offset. */
  boolean endsBy(long offset) {
    return size != UNKNOWN && end() <= offset;
  }
}
