package org.lamina.media.codec;

import java.io.ByteArrayOutputStream;

/** Writes a NAL unit bit by bit. */
final class BitWriter {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private int pending;
  private int count;
  private int zeros;

  void write(int value, int bits) {
    for (int bit = bits - 1; bit >= 0; bit--) {
      pending = (pending << 1) | ((value >> bit) & 1);
      if (++count == 8) {
        emit();
      }
    }
  }

  /** An unsigned Exp-Golomb number. */
  void number(int value) {
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(value + 1);
    write(0, bits - 1);
    write(value + 1, bits);
  }

  /** Fills the present byte with a bit. */
  void align(int bit) {
    while (count > 0) {
      write(bit, 1);
    }
  }

  byte[] toArray() {
    return bytes.toByteArray();
  }

  /** Puts in the bytes that prevent a start code. */
  private void emit() {
    if (zeros >= 2 && pending <= 3) {
      bytes.write(3);
      zeros = 0;
    }
    bytes.write(pending);
    zeros = pending == 0 ? zeros + 1 : 0;
    pending = 0;
    count = 0;
  }
}
