package org.lamina.media.codec;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a container must repeat of a sequence parameter set (H.264 section 7.3.2.1.1, H.265 section
 * 7.3.2.2).
 *
 * @param width after cropping, like the height
 * @param profile the bytes that name profile and level: 3 of H.264, and 12 of H.265
 * @param pixelWidth with {@code pixelHeight}, the shape of a pixel; square for H.265
 */
public record SequenceSet(
    int width,
    int height,
    List<Integer> profile,
    int chromaFormat,
    int lumaBits,
    int chromaBits,
    int pixelWidth,
    int pixelHeight) {
  private static final int H265_TYPE = 33;
  private static final int MAX_SIDE = 0xffff;
  private static final int STATED_SHAPE = 255;

  /** Widths and heights by {@code aspect_ratio_idc}, from 1 (H.264 table E-1). */
  private static final int[] SHAPES = {
    1, 1, 12, 11, 10, 11, 16, 11, 40, 33, 24, 11, 20, 11, 32, 11, 80, 33, 18, 11, 15, 11, 64, 33,
    160, 99, 4, 3, 3, 2, 2, 1
  };

  /** Of the first readable one among some NAL units. */
  public static Optional<SequenceSet> find(boolean h265, List<byte[]> units) {
    return units.stream()
        .filter(
            unit ->
                h265 ? ((unit[0] >> 1) & 0x3f) == H265_TYPE : (unit[0] & 0x1f) == H264Sequence.TYPE)
        .flatMap(unit -> read(h265, unit).stream())
        .filter(
            set ->
                Math.min(set.width, set.height) > 0 && Math.max(set.width, set.height) <= MAX_SIDE)
        .findFirst();
  }

  private static Optional<SequenceSet> read(boolean h265, byte[] unit) {
    try {
      return Optional.of(h265 ? h265(unit) : h264(unit));
    } catch (IndexOutOfBoundsException cutShort) {
      return Optional.empty();
    }
  }

  private static SequenceSet h264(byte[] unit) {
    var in = new BitReader(unit);
    in.skip(8);
    H264Sequence head = H264Sequence.read(in);
    in.skip(head.fields() ? 2 : 1);
    int rows = head.fields() ? 2 : 1;
    int chroma = head.chromaFormat();
    int width = 16 * head.columns();
    int height = 16 * rows * head.rows();
    if (in.flag()) {
      width -= cropUnitX(chroma) * (in.number() + in.number());
      height -= rows * cropUnitY(chroma) * (in.number() + in.number());
    }
    boolean hasUsability = in.flag();
    int shape = hasUsability && in.flag() ? in.read(8) : 1;
    int row = 2 * (shape >= 1 && 2 * shape <= SHAPES.length ? shape - 1 : 0);
    int across = shape == STATED_SHAPE ? in.read(16) : SHAPES[row];
    int down = shape == STATED_SHAPE ? in.read(16) : SHAPES[row + 1];
    boolean stated = across > 0 && down > 0;
    return new SequenceSet(
        width, height, bytes(unit, 1, 3), chroma, 8, 8, stated ? across : 1, stated ? down : 1);
  }

  private static SequenceSet h265(byte[] unit) {
    var in = new BitReader(unit);
    in.skip(16);
    PictureOrder.skipH265Profile(in);
    in.skipNumbers(1);
    int chroma = in.number();
    in.skip(chroma == 3 ? 1 : 0);
    int width = in.number();
    int height = in.number();
    if (in.flag()) {
      width -= cropUnitX(chroma) * (in.number() + in.number());
      height -= cropUnitY(chroma) * (in.number() + in.number());
    }
    return new SequenceSet(
        width, height, bytes(unit, 3, 12), chroma, 8 + in.number(), 8 + in.number(), 1, 1);
  }

  private static int cropUnitX(int chromaFormat) {
    return chromaFormat == 1 || chromaFormat == 2 ? 2 : 1;
  }

  private static int cropUnitY(int chromaFormat) {
    return chromaFormat == 1 ? 2 : 1;
  }

  private static List<Integer> bytes(byte[] unit, int from, int count) {
    var in = new BitReader(unit);
    in.skip(8 * from);
    return Stream.generate(() -> in.read(8)).limit(count).toList();
  }
}
