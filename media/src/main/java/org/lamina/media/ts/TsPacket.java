package org.lamina.media.ts;

import java.nio.ByteBuffer;

/**
 * A transport packet (2.4.3.2).
 *
 * @param starts whether a PES packet or a section starts in it
 * @param payload from index 0
 */
record TsPacket(int pid, boolean starts, ByteBuffer payload) {
  static final int SIZE = 188;
  static final int FULL_PAYLOAD = 184;
  static final byte SYNC = 0x47;

  /** Of the bytes at an index, which start with the sync byte. */
  static TsPacket at(ByteBuffer bytes, int index) {
    int header = bytes.getInt(index);
    int start = (header & 0x20) == 0 ? 4 : 5 + (bytes.get(index + 4) & 0xff);
    int length = (header & 0x10) == 0 ? 0 : Math.max(0, SIZE - start);
    return new TsPacket(
        (header >> 8) & 0x1fff,
        (header & 0x40_0000) != 0,
        bytes.slice(index + SIZE - length, length));
  }
}
