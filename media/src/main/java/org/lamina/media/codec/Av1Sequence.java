package org.lamina.media.codec;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import org.lamina.media.sdp.Track;

/** What an AV1 sequence header says (AV1 section 5.5). */
public record Av1Sequence(VideoParameters parameters, FrameSyntax frames) {
  /** The parameter that has the sequence header of a track's first key frame, in hexadecimal. */
  public static final String FIRST = "x-sequence";

  /** Each frame's header says whether it uses a tool. */
  private static final int CHOSEN = 2;

  /**
   * What decides the fields at the start of a frame's header (section 5.9.2).
   *
   * @param usual false with a decoder model or a still picture's short header, which are not read
   */
  record FrameSyntax(
      boolean usual, int screenTools, int integerVectors, int idBits, int orderBits) {
    /** Reads on from after {@code show_frame}, in the header of an inter frame that is shown. */
    boolean refreshesNothing(BitReader in) {
      boolean resilient = in.flag();
      in.skip(1);
      boolean screenContent = screenTools == CHOSEN ? in.flag() : screenTools == 1;
      in.skip(screenContent && integerVectors == CHOSEN ? 1 : 0);
      in.skip(idBits + 1 + orderBits + (resilient ? 0 : 3));
      return usual && in.read(8) == 0;
    }
  }

  /** Empty unless the unit at index 0 is a whole sequence header. */
  public static Optional<Av1Sequence> of(ByteBuffer unit) {
    try {
      return Obu.of(unit)
          .filter(obu -> obu.type() == Obu.SEQUENCE_HEADER)
          .map(obu -> read(obu.content(unit), unit));
    } catch (IndexOutOfBoundsException cutShort) {
      return Optional.empty();
    }
  }

  public int profile() {
    return (parameters.record().get(1) & 0xff) >> 5;
  }

  static Optional<Av1Sequence> described(Track track) {
    try {
      return of(
          ByteBuffer.wrap(HexFormat.of().parseHex(track.parameters().getOrDefault(FIRST, ""))));
    } catch (IllegalArgumentException unreadable) {
      return Optional.empty();
    }
  }

  private static Av1Sequence read(BitReader in, ByteBuffer unit) {
    int profile = in.read(3);
    in.skip(1);
    boolean still = in.flag();
    int delayBits = still ? 0 : decoderModel(in);
    int levelAndTier = still ? in.read(5) << 1 : firstOperatingPoint(in, delayBits);
    int widthBits = in.read(4) + 1;
    int heightBits = in.read(4) + 1;
    int width = in.read(widthBits) + 1;
    int height = in.read(heightBits) + 1;
    int idBits = !still && in.flag() ? in.read(4) + in.read(3) + 3 : 0;
    in.skip(3);
    FrameSyntax frames =
        still ? new FrameSyntax(false, 0, 0, 0, 0) : frameSyntax(in, delayBits == 0, idBits);
    in.skip(3);
    int colour = colour(in, profile);
    ByteBuffer record =
        ByteBuffer.allocate(4 + unit.limit())
            .put((byte) 0x81)
            .put((byte) (profile << 5 | levelAndTier >> 1))
            .put((byte) (levelAndTier << 7 | colour))
            .put((byte) 0)
            .put(unit.duplicate());
    int depth = 8 + 2 * Integer.bitCount(colour >> 5);
    String codecs =
        String.format(
            Locale.ROOT,
            "av01.%d.%02d%s.%02d",
            profile,
            levelAndTier >> 1,
            levelAndTier % 2 == 0 ? "M" : "H",
            depth);
    return new Av1Sequence(new VideoParameters(width, height, codecs, record.flip()), frames);
  }

  /** The bits of a buffer's delay; 0 if there is no model. */
  private static int decoderModel(BitReader in) {
    if (!in.flag()) {
      return 0;
    }
    in.skip(64);
    in.skipNumbers(in.read(1));
    int delayBits = in.flag() ? in.read(5) + 1 : 0;
    in.skip(delayBits == 0 ? 0 : 42);
    return delayBits;
  }

  /** Its level, and then one bit for its tier. */
  private static int firstOperatingPoint(BitReader in, int delayBits) {
    boolean displayDelays = in.flag();
    int points = in.read(5) + 1;
    int first = 0;
    for (int point = 0; point < points; point++) {
      in.skip(12);
      int level = in.read(5);
      int tier = level > 7 ? in.read(1) : 0;
      in.skip(delayBits > 0 && in.flag() ? 2 * delayBits + 1 : 0);
      in.skip(displayDelays && in.flag() ? 4 : 0);
      first = point == 0 ? level << 1 | tier : first;
    }
    return first;
  }

  private static FrameSyntax frameSyntax(BitReader in, boolean usual, int idBits) {
    in.skip(4);
    boolean orderHints = in.flag();
    in.skip(orderHints ? 2 : 0);
    int screenTools = in.flag() ? CHOSEN : in.read(1);
    int integerVectors = screenTools == 0 || in.flag() ? CHOSEN : in.read(1);
    return new FrameSyntax(
        usual, screenTools, integerVectors, idBits, orderHints ? in.read(3) + 1 : 0);
  }

  /** As the last seven bits of the third byte of {@code av1C}. */
  private static int colour(BitReader in, int profile) {
    int highDepth = in.read(1);
    int twelveBits = profile == 2 && highDepth == 1 ? in.read(1) : 0;
    int depth = highDepth << 6 | twelveBits << 5;
    boolean monochrome = profile != 1 && in.flag();
    boolean srgb = in.flag() && in.read(24) == 0x010d00;
    if (monochrome || srgb) {
      return depth | (monochrome ? 0x1c : 0);
    }
    in.skip(1);
    int halfWidth = twelveBits == 1 ? in.read(1) : profile == 1 ? 0 : 1;
    int halfHeight = twelveBits == 1 && halfWidth == 1 ? in.read(1) : profile == 0 ? 1 : 0;
    return depth | halfWidth << 3 | halfHeight << 2 | (halfHeight == 1 ? in.read(2) : 0);
  }
}
