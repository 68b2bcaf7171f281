package org.lamina.media.fmp4;

import java.nio.ByteBuffer;

/** Bytes whose number is known before they are copied. */
public interface Content {
  int size();

  /** Puts them at a buffer's position. Any block that they come from must still be held. */
  void writeTo(ByteBuffer out);

  static Content of(byte[] bytes) {
    return new Content() {
      @Override
      public int size() {
        return bytes.length;
      }

      @Override
      public void writeTo(ByteBuffer out) {
        out.put(bytes);
      }
    };
  }
}
