package org.lamina.media.codec;

import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * What stands before a frame of AAC in a stream (ISO 14496-3, 1.A.2.2).
 *
 * @param size of the header
 * @param length of the frame with its header
 * @param configuration the profile, the rate's index, a spare bit and the channels
 */
public record AdtsHeader(int size, int length, int configuration) {
  public static final int MIN_SIZE = 7;

  /** Empty if no header of a single frame is at an index. */
  public static Optional<AdtsHeader> at(ByteBuffer bytes, int index) {
    if (index + MIN_SIZE > bytes.limit()) {
      return Optional.empty();
    }
    int first = bytes.getInt(index);
    int size = (first & 0x1_0000) == 0 ? MIN_SIZE + 2 : MIN_SIZE;
    int length = (bytes.getInt(index + 2) >> 5) & 0x1fff;
    return (first & 0xfff6_0000) != 0xfff0_0000
            || ((first >> 10) & 15) >= AacRates.BY_INDEX.size()
            || length <= size
            || (bytes.get(index + 6) & 3) != 0
        ? Optional.empty()
        : Optional.of(new AdtsHeader(size, length, (first >> 6) & 0x3f7));
  }

  public double micros() {
    return 1024e6 / AacRates.BY_INDEX.get((configuration >> 4) & 15);
  }
}
