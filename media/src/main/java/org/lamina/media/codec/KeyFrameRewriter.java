package org.lamina.media.codec;

import java.util.List;
import java.util.Optional;

/**
 * Lets an open GOP's key frame be sent out of its place. Such a frame does not reset the decoder,
 * which would order it among the pictures before it by a count that has since wrapped.
 */
public final class KeyFrameRewriter {
  private static final int H265_CLEAN_ACCESS = 21;
  private static final int H265_BROKEN_LINK = 18;

  private KeyFrameRewriter() {}

  /**
   * The same picture as one that resets the decoder; empty if it cannot be made one.
   *
   * @param number differs from that of the picture before
   */
  public static Optional<AccessUnit> of(AccessUnit picture, int number) {
    Optional<List<byte[]>> units =
        switch (picture.track().encoding()) {
          case "H264" -> IdrSlices.of(picture, number & 0xffff);
          case "H265" ->
              Optional.of(picture.parts().stream().map(KeyFrameRewriter::brokenLink).toList());
          default -> Optional.empty();
        };
    return units.map(picture::with);
  }

  /** H.265 has a unit type for a spliced-in key frame, whose slices are otherwise the same. */
  private static byte[] brokenLink(byte[] unit) {
    if (((unit[0] >> 1) & 0x3f) != H265_CLEAN_ACCESS) {
      return unit;
    }
    byte[] retyped = unit.clone();
    retyped[0] = (byte) ((unit[0] & 0x81) | H265_BROKEN_LINK << 1);
    return retyped;
  }
}
