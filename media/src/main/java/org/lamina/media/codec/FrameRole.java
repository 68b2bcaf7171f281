package org.lamina.media.codec;

/** What a frame is to its neighbours. */
public enum FrameRole {
  /** Stands alone as far as Lamina knows: audio, metadata, parameter sets, unknown formats. */
  PLAIN,
  /** A picture from which decoding can start. */
  KEY,
  /** A key frame that does not reset the decoder: see {@link PictureOrder}. */
  OPEN_KEY,
  /** Decoding can start here, but the picture builds up over the frames that follow. */
  REFRESH,
  /** A picture that later ones may refer to. */
  REFERENCE,
  /** A picture that no key frame or reference picture needs. */
  DISPOSABLE,
  /** More slices of the picture before it. */
  CONTINUATION;

  public boolean startsGop() {
    return this == KEY || this == OPEN_KEY || this == REFRESH;
  }
}
