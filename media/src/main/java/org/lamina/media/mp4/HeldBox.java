package org.lamina.media.mp4;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.lamina.media.file.FileWindow;

/** Finds boxes in bytes that are in memory. */
final class HeldBox {
  private HeldBox() {}

  /** The next field of a box, of 64 bits or of 32. */
  static long number(ByteBuffer fields, boolean wide) {
    return wide ? fields.getLong() : Integer.toUnsignedLong(fields.getInt());
  }

  /** The content of each box of a type, up to the first bytes that are no box. */
  static List<ByteBuffer> all(ByteBuffer parent, String type) {
    List<ByteBuffer> found = new ArrayList<>();
    for (int at = 0; at <= parent.limit() - Boxes.HEADER; ) {
      int size = parent.getInt(at);
      if (size < Boxes.HEADER || size > parent.limit() - at) {
        break;
      }
      if (FileWindow.has(parent, at + Integer.BYTES, type)) {
        found.add(parent.slice(at + Boxes.HEADER, size - Boxes.HEADER));
      }
      at += size;
    }
    return found;
  }
}
