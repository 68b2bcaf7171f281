package org.lamina.media.codec;

import java.nio.ByteBuffer;

/** Reads a NAL unit bit by bit. Past its end, it throws {@link IndexOutOfBoundsException}. */
final class BitReader {
  private final ByteBuffer bytes;
  private int at;

  /** Takes out the bytes that prevent a start code. */
  BitReader(byte[] unit) {
    bytes = ByteBuffer.allocate(unit.length);
    int zeros = 0;
    for (byte next : unit) {
      if (zeros < 2 || next != 3) {
        bytes.put(next);
      }
      zeros = next == 0 ? zeros + 1 : 0;
    }
    bytes.flip();
  }

  private BitReader(ByteBuffer bytes) {
    this.bytes = bytes;
  }

  /** For a format with no start codes, from index 0. */
  static BitReader plain(ByteBuffer bytes) {
    return new BitReader(bytes);
  }

  boolean flag() {
    return ((bytes.get(at / 8) >> (7 - at++ % 8)) & 1) != 0;
  }

  int read(int count) {
    int value = 0;
    for (int i = 0; i < count; i++) {
      value = (value << 1) | (flag() ? 1 : 0);
    }
    return value;
  }

  void skip(int count) {
    at += count;
  }

  /** How many bits have been read. */
  int position() {
    return at;
  }

  /** Goes on to the start of a byte. */
  void align() {
    at = (at + 7) / 8 * 8;
  }

  /** The bits that are left, up to and with the 1 that ends a unit's content. */
  int untilLastOne() {
    int last = bytes.limit() - 1;
    while (bytes.get(last) == 0) {
      last--;
    }
    return 8 * (last + 1) - Integer.numberOfTrailingZeros(bytes.get(last)) - at;
  }

  /** An unsigned Exp-Golomb number. */
  int number() {
    int zeros = 0;
    while (!flag()) {
      zeros++;
    }
    return (1 << zeros) - 1 + read(zeros);
  }

  void skipNumbers(int count) {
    for (int i = 0; i < count; i++) {
      number();
    }
  }
}
