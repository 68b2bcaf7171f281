package org.lamina.media.codec;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The start of a VP9 frame's uncompressed header (VP9 section 6.2).
 *
 * @param resilient whether it decodes with nothing of the frames before it but their pictures
 * @param unreferenced whether it is also shown at once, and kept for no later frame
 */
public record Vp9Header(boolean key, boolean resilient, boolean unreferenced) {
  /**
   * The parameter that says that all of a track's frames are resilient, as in a stream with
   * temporal layers. Otherwise each frame takes motion vectors from the one before it, so that none
   * can be left out.
   */
  public static final String RESILIENT = "x-resilient";

  private static final Vp9Header OTHER = new Vp9Header(false, false, false);
  private static final int FRAME_MARKER = 2;
  private static final int SYNC_CODE = 0x498342;
  private static final int RGB = 7;

  /** ISO 23091-2's matrix coefficients, by VP9's colour space. */
  private static final List<Integer> MATRICES = List.of(2, 5, 1, 6, 7, 9, 2, 0);

  private static final int UNSPECIFIED = 2;

  /** The lowest level that allows so many pixels (VP9 Annex A). */
  private static final NavigableMap<Long, Integer> LEVELS =
      new TreeMap<>(
          Map.of(
              36_864L,
              10,
              73_728L,
              11,
              122_880L,
              20,
              245_760L,
              21,
              552_960L,
              30,
              983_040L,
              31,
              2_228_224L,
              40,
              8_912_896L,
              50,
              Long.MAX_VALUE,
              60));

  /** Of the frame at index 0. One that cannot be read counts as needed by others. */
  public static Vp9Header of(ByteBuffer frame) {
    try {
      BitReader in = BitReader.plain(frame);
      boolean showsExisting = profile(in) < 0 || in.flag();
      if (showsExisting) {
        return OTHER;
      }
      boolean key = !in.flag();
      boolean shown = in.flag();
      boolean resilient = in.flag();
      return new Vp9Header(key, key || resilient, !key && shown && resilient && in.read(8) == 0);
    } catch (IndexOutOfBoundsException cutShort) {
      return OTHER;
    }
  }

  /** Empty unless it is a key frame. */
  static Optional<VideoParameters> parameters(byte[] frame) {
    try {
      BitReader in = BitReader.plain(ByteBuffer.wrap(frame));
      int profile = profile(in);
      if (profile < 0 || in.read(4) >> 2 != 0 || in.read(24) != SYNC_CODE) {
        return Optional.empty();
      }
      int depth = profile < 2 ? 8 : in.flag() ? 12 : 10;
      int space = in.read(3);
      int fullRange = space == RGB ? 1 : in.read(1);
      // As vpcC counts: 1 for 4:2:0, 2 for 4:2:2 and 3 for 4:4:4.
      int chroma = 1;
      if (profile % 2 == 1) {
        chroma = space != RGB && in.read(2) == 2 ? 2 : 3;
        in.skip(1);
      }
      int width = in.read(16) + 1;
      int height = in.read(16) + 1;
      int level = requireNonNull(LEVELS.ceilingEntry((long) width * height)).getValue();
      ByteBuffer record = ByteBuffer.allocate(8);
      IntStream.of(
              profile,
              level,
              depth << 4 | chroma << 1 | fullRange,
              UNSPECIFIED,
              UNSPECIFIED,
              MATRICES.get(space))
          .forEach(field -> record.put((byte) field));
      String codecs = String.format(Locale.ROOT, "vp09.%02d.%02d.%02d", profile, level, depth);
      return Optional.of(new VideoParameters(width, height, codecs, record.clear()));
    } catch (IndexOutOfBoundsException cutShort) {
      return Optional.empty();
    }
  }

  /** -1 if no frame starts here. */
  private static int profile(BitReader in) {
    int marker = in.read(2);
    int profile = in.read(1) + 2 * in.read(1);
    in.skip(profile == 3 ? 1 : 0);
    return marker == FRAME_MARKER ? profile : -1;
  }
}
