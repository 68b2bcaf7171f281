package org.lamina.media.codec;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Gives an H.264 intra picture the slice headers of an IDR picture (section 7.3.3). The coded
 * macroblocks stay as they are, so it decodes to the same image.
 */
final class IdrSlices {
  private static final int NON_IDR = 1;
  private static final int IDR = 5;

  /** For each memory management operation, how many numbers follow it (section 7.3.3.3). */
  private static final List<Integer> OPERANDS = List.of(0, 1, 1, 2, 1, 0, 1);

  private final Map<Integer, H264PictureSet> pictureSets = new HashMap<>();
  private final int id;
  private @Nullable H264Sequence sequence;

  private IdrSlices(int id) {
    this.id = id;
  }

  /**
   * The units of a picture, rewritten. Empty if it has fields, slice groups or other than I slices,
   * or its parameter sets cannot be read.
   *
   * @param id from 0 to 65535, and not that of the picture before
   */
  static Optional<List<byte[]>> of(AccessUnit picture, int id) {
    try {
      var slices = new IdrSlices(id);
      picture.configuration().forEach(slices::take);
      return Optional.of(picture.parts().stream().map(slices::take).toList());
    } catch (IllegalArgumentException | IndexOutOfBoundsException unreadable) {
      return Optional.empty();
    }
  }

  private byte[] take(byte[] unit) {
    BitReader in = new BitReader(unit);
    int header = in.read(8);
    switch (header & 0x1f) {
      case H264Sequence.TYPE -> sequence = H264Sequence.read(in);
      case H264PictureSet.TYPE -> pictureSets.put(in.number(), H264PictureSet.read(in));
      case NON_IDR -> {
        return slice(in, header);
      }
      default -> {}
    }
    return unit;
  }

  private byte[] slice(BitReader in, int header) {
    BitWriter out = new BitWriter();
    out.write((header & 0xe0) | IDR, 8);
    copyNumber(in, out);
    require(copyNumber(in, out) % 5 == 2 && (header & 0x60) != 0);
    H264PictureSet set = pictureSets.get(copyNumber(in, out));
    if (set == null || sequence == null) {
      throw new IllegalArgumentException("the slice's parameter sets are unknown");
    }
    restart(in, out, sequence, set);
    if (set.redundant()) {
      copyNumber(in, out);
    }
    if (in.flag()) {
      for (int operation = in.number(); operation != 0; operation = in.number()) {
        in.skipNumbers(OPERANDS.get(operation));
      }
    }
    out.write(0, 2);
    copyNumber(in, out);
    if (set.deblocking() && copyNumber(in, out) != 1) {
      copyNumber(in, out);
      copyNumber(in, out);
    }
    if (set.cabac()) {
      in.align();
      out.align(1);
    }
    for (int left = in.untilLastOne(); left > 0; left -= 8) {
      out.write(in.read(Math.min(8, left)), Math.min(8, left));
    }
    out.align(0);
    return out.toArray();
  }

  /** Sets the frame's number and its place in output order to 0. */
  private void restart(BitReader in, BitWriter out, H264Sequence sets, H264PictureSet set) {
    if (sets.colourPlanes()) {
      out.write(in.read(2), 2);
    }
    in.skip(sets.frameNumberBits());
    out.write(0, sets.frameNumberBits());
    if (sets.fields()) {
      require(!in.flag());
      out.write(0, 1);
    }
    out.number(id);
    in.skip(sets.orderBits());
    out.write(0, sets.orderBits());
    if (sets.orderDeltas()) {
      in.skipNumbers(1);
      out.number(0);
    }
    if (set.bottomOrder() && (sets.orderBits() > 0 || sets.orderDeltas())) {
      copyNumber(in, out);
    }
  }

  /** A signed number has the same code. */
  private static int copyNumber(BitReader in, BitWriter out) {
    int number = in.number();
    require(number >= 0 && number < 1 << 30);
    out.number(number);
    return number;
  }

  private static void require(boolean readable) {
    if (!readable) {
      throw new IllegalArgumentException("the picture cannot be made an IDR");
    }
  }
}
