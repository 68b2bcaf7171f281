package org.lamina.media.codec;

import java.util.Set;

/**
 * What a sequence parameter set says of the slice headers (H.264 section 7.3.2.1.1).
 *
 * @param orderBits of {@code pic_order_cnt_lsb}; 0 unless the order is of type 0
 * @param orderDeltas whether the order is of type 1, and slices have its deltas
 * @param columns of macroblocks
 * @param rows of macroblocks, in one field if there are fields
 * @param fields whether a picture may be a field
 */
record H264Sequence(
    boolean colourPlanes,
    int frameNumberBits,
    int orderBits,
    boolean orderDeltas,
    int chromaFormat,
    int columns,
    int rows,
    boolean fields) {
  static final int TYPE = 7;

  private static final Set<Integer> HIGH_PROFILES =
      Set.of(44, 83, 86, 100, 110, 118, 122, 128, 134, 135, 138, 139, 244);

  /** Reads on from just after the unit's header. */
  static H264Sequence read(BitReader sps) {
    int profile = sps.read(8);
    sps.skip(16);
    sps.skipNumbers(1);
    boolean colourPlanes = false;
    int chromaFormat = 1;
    if (HIGH_PROFILES.contains(profile)) {
      chromaFormat = sps.number();
      boolean fullChroma = chromaFormat == 3;
      colourPlanes = fullChroma && sps.flag();
      sps.skipNumbers(2);
      sps.skip(1);
      int lists = !sps.flag() ? 0 : fullChroma ? 12 : 8;
      for (int list = 0; list < lists; list++) {
        skipScalingList(sps, !sps.flag() ? 0 : list < 6 ? 16 : 64);
      }
    }
    int frameNumberBits = width(sps.number());
    int orderType = sps.number();
    int orderBits = orderType == 0 ? width(sps.number()) : 0;
    boolean orderDeltas = orderType == 1 && !sps.flag();
    if (orderType == 1) {
      sps.skipNumbers(2);
      sps.skipNumbers(sps.number());
    }
    sps.skipNumbers(1);
    sps.skip(1);
    int columns = sps.number() + 1;
    int rows = sps.number() + 1;
    return new H264Sequence(
        colourPlanes,
        frameNumberBits,
        orderBits,
        orderDeltas,
        chromaFormat,
        columns,
        rows,
        !sps.flag());
  }

  static int width(int lessFour) {
    return 4 + Math.max(0, Math.min(12, lessFour));
  }

  private static void skipScalingList(BitReader sps, int size) {
    int scale = 8;
    for (int i = 0; i < size && scale != 0; i++) {
      int coded = sps.number();
      scale = (scale + (coded % 2 == 1 ? (coded + 1) / 2 : -coded / 2)) & 0xff;
    }
  }
}
