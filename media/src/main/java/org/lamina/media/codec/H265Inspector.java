package org.lamina.media.codec;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** H.265 without decoding order numbers (RFC 7798). */
final class H265Inspector extends NalInspector {
  private static final int FIRST_LEADING = 6;
  private static final int LAST_LEADING = 9;
  private static final int FIRST_RANDOM_ACCESS = 16;
  private static final int CLEAN_RANDOM_ACCESS = 21;
  private static final int LAST_RANDOM_ACCESS = 23;
  private static final int AGGREGATE = 48;
  private static final int FRAGMENT = 49;

  private @Nullable SubLayer subLayer;

  H265Inspector() {
    super(2, 0x3f, AGGREGATE, FRAGMENT);
  }

  /** The sub-layer of the first slice; null before any slice. */
  @Nullable SubLayer subLayer() {
    return subLayer;
  }

  @Override
  boolean isSlice(int type) {
    return type < 32;
  }

  /**
   * No picture of the lowest temporal sub-layer refers to a higher one, or to an even type below 16
   * (H.265 section 7.4.2.2), so those can all go together.
   */
  @Override
  void unit(int type, ByteBuffer header, ByteBuffer body) {
    if (!isSlice(type)) {
      return;
    }
    int level = Math.max(0, (header.get(1) & 0x07) - 1);
    boolean referencedWithin = type >= FIRST_RANDOM_ACCESS || type % 2 == 1;
    if (subLayer == null) {
      subLayer = new SubLayer(level, referencedWithin);
    }
    if (body.get(0) >= 0) {
      picture(FrameRole.CONTINUATION, false);
    } else if (type >= FIRST_RANDOM_ACCESS && type <= LAST_RANDOM_ACCESS) {
      picture(type == CLEAN_RANDOM_ACCESS ? FrameRole.OPEN_KEY : FrameRole.KEY, false);
    } else {
      boolean disposable = level > 0 || !referencedWithin;
      picture(
          disposable ? FrameRole.DISPOSABLE : FrameRole.REFERENCE,
          type >= FIRST_LEADING && type <= LAST_LEADING);
    }
  }
}
