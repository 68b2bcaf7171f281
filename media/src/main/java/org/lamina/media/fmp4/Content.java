package org.lamina.media.fmp4;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Bytes whose number is known before they are copied. */
public interface Content {
  int size();

  /** Puts them at a buffer's position. Any block that they come from must still be held. */
  void writeTo(ByteBuffer out);

  /** How many of them it keeps on the heap, and does not read from a block. */
  int heapBytes();

  static Content of(byte[] bytes) {
    return new Content() {
      @Override
      public int size() {
        return bytes.length;
      }

      @Override
      public int heapBytes() {
        return bytes.length;
      }

      @Override
      public void writeTo(ByteBuffer out) {
        out.put(bytes);
      }
    };
  }

  /** The same bytes, with each run of contents that are all on the heap made into one. */
  static List<Content> compact(List<Content> contents) {
    List<Content> fewer = new ArrayList<>();
    for (int from = 0, to; from < contents.size(); from = to) {
      int size = 0;
      for (to = from;
          to < contents.size() && contents.get(to).heapBytes() == contents.get(to).size();
          to++) {
        size += contents.get(to).size();
      }
      if (to - from < 2) {
        fewer.add(contents.get(from));
        to = from + 1;
      } else {
        ByteBuffer joined = ByteBuffer.allocate(size);
        contents.subList(from, to).forEach(content -> content.writeTo(joined));
        fewer.add(of(joined.array()));
      }
    }
    return fewer;
  }
}
