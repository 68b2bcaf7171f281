package org.lamina.media.codec;

import java.util.Base64;
import java.util.OptionalInt;
import org.lamina.media.sdp.Track;

/**
 * Slices carry only the low bits of a picture's place in output order. A key frame that is no IDR
 * does not reset the count, so if too many pictures before it are left out, a decoder takes it for
 * an earlier picture and shows its GOP out of order (H.264 section 8.2.1.1, H.265 section 8.3.1).
 */
public final class PictureOrder {
  private PictureOrder() {}

  /**
   * How many frames after the last reference picture such a key frame may be. Empty if the format
   * has no such limit, or the SDP has no readable sequence parameter set.
   */
  public static OptionalInt longestStep(Track track) {
    try {
      return switch (track.encoding()) {
        case "H264" -> h264(firstUnit(track, "sprop-parameter-sets"));
        case "H265" -> h265(firstUnit(track, "sprop-sps"));
        default -> OptionalInt.empty();
      };
    } catch (IllegalArgumentException | IndexOutOfBoundsException unreadable) {
      return OptionalInt.empty();
    }
  }

  private static BitReader firstUnit(Track track, String parameter) {
    return new BitReader(
        Base64.getDecoder()
            .decode(track.parameters().getOrDefault(parameter, "").split(",", 2)[0]));
  }

  /** A step may span half of the count's range, and a frame takes two counts. */
  private static OptionalInt h264(BitReader sps) {
    int bits = (sps.read(8) & 0x1f) == H264Sequence.TYPE ? H264Sequence.read(sps).orderBits() : 0;
    return bits == 0 ? OptionalInt.empty() : OptionalInt.of((1 << bits) / 4);
  }

  /**
   * Goes from the end of an H.265 sequence set's header to its number (sections 7.3.2.2, 7.3.3).
   */
  static void skipH265Profile(BitReader sps) {
    sps.skip(4);
    int subLayers = sps.read(3);
    sps.skip(1 + 96);
    int subLayerBits = 0;
    for (int i = 0; i < subLayers; i++) {
      subLayerBits += (sps.flag() ? 88 : 0) + (sps.flag() ? 8 : 0);
    }
    sps.skip((subLayers > 0 ? 2 * (8 - subLayers) : 0) + subLayerBits);
  }

  private static OptionalInt h265(BitReader sps) {
    sps.skip(16);
    skipH265Profile(sps);
    sps.skipNumbers(1);
    sps.skip(sps.number() == 3 ? 1 : 0);
    sps.skipNumbers(2);
    sps.skipNumbers(sps.flag() ? 4 : 0);
    sps.skipNumbers(2);
    return OptionalInt.of((1 << H264Sequence.width(sps.number())) / 2);
  }
}
