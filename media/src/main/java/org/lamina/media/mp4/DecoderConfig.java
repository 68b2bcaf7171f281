package org.lamina.media.mp4;

import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * What an {@code esds} box tells a decoder (ISO 14496-1, 7.2.6).
 *
 * @param specific empty if there is none
 */
record DecoderConfig(int objectType, ByteBuffer specific) {
  private static final int STREAM_TAG = 3;
  private static final int CONFIG_TAG = 4;
  private static final int SPECIFIC_TAG = 5;

  /** Like ffmpeg, it heeds only the innermost length: writers get the outer ones wrong. */
  static Optional<DecoderConfig> read(ByteBuffer box) {
    skip(box, 4);
    boolean stream = box.get() == STREAM_TAG;
    length(box);
    skip(box, 2);
    if (stream) {
      int flags = box.get();
      skip(box, (flags & 0x80) == 0 ? 0 : 2);
      skip(box, (flags & 0x40) == 0 ? 0 : box.get() & 0xff);
      skip(box, (flags & 0x20) == 0 ? 0 : 2);
    }
    if (box.get() != CONFIG_TAG) {
      return Optional.empty();
    }
    length(box);
    int objectType = box.get() & 0xff;
    skip(box, 12);
    int size = box.remaining() > 1 && box.get() == SPECIFIC_TAG ? length(box) : 0;
    return Optional.of(
        new DecoderConfig(objectType, box.slice(box.position(), Math.min(size, box.remaining()))));
  }

  private static int length(ByteBuffer box) {
    int length = 0;
    int next = 0x80;
    for (int i = 0; i < 4 && (next & 0x80) != 0; i++) {
      next = box.get();
      length = length << 7 | (next & 0x7f);
    }
    return length;
  }

  private static void skip(ByteBuffer box, int count) {
    box.position(Math.min(box.limit(), box.position() + count));
  }
}
