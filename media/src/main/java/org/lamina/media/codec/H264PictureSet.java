package org.lamina.media.codec;

/**
 * What a picture parameter set says of the slice headers (H.264 section 7.3.2.2).
 *
 * @param earlierReferences how many pictures list 0 has unless a slice says otherwise
 * @param laterReferences the same for list 1
 */
record H264PictureSet(
    boolean cabac,
    boolean bottomOrder,
    int earlierReferences,
    int laterReferences,
    boolean weightsOfP,
    boolean weightsOfB,
    boolean deblocking,
    boolean redundant) {
  static final int TYPE = 8;

  /**
   * Reads on from just after the set's own number.
   *
   * @throws IllegalArgumentException if it has slice groups
   */
  static H264PictureSet read(BitReader in) {
    in.skipNumbers(1);
    boolean cabac = in.flag();
    boolean bottomOrder = in.flag();
    if (in.number() != 0) {
      throw new IllegalArgumentException("the picture has slice groups");
    }
    int earlier = in.number() + 1;
    int later = in.number() + 1;
    boolean weightsOfP = in.flag();
    boolean weightsOfB = in.read(2) == 1;
    in.skipNumbers(3);
    boolean deblocking = in.flag();
    in.skip(1);
    return new H264PictureSet(
        cabac, bottomOrder, earlier, later, weightsOfP, weightsOfB, deblocking, in.flag());
  }
}
