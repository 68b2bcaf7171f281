package org.lamina.media.codec;

import java.nio.ByteBuffer;

/** MPEG-4 Part 2 (RFC 6416): a frame is an object plane, perhaps with headers before it. */
final class Mpeg4Inspector extends FrameInspector {
  private static final int PLANE_START_CODE = 0x000001b6;

  /** The last four bytes seen, since a start code may straddle packets. */
  private int window = -1;

  @Override
  public void inspect(ByteBuffer payload) {
    int at = 0;
    while (role() == FrameRole.PLAIN && at < payload.limit()) {
      if (window == PLANE_START_CODE) {
        int codingType = (payload.get(at) >> 6) & 3;
        picture(
            codingType == 0
                ? FrameRole.KEY
                : codingType == 2 ? FrameRole.DISPOSABLE : FrameRole.REFERENCE,
            codingType == 2);
      } else {
        window = (window << 8) | (payload.get(at++) & 0xff);
      }
    }
    digest(payload, at, payload.limit());
  }
}
