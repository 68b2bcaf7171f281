package org.lamina.media.mp4;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.UnplayableFile;

/**
 * Walks a file's boxes as leniently as ffmpeg: a box that is too long ends with the one that holds
 * it, and bytes that are no box end a list without an error.
 */
final class Boxes {
  static final int HEADER = 8;
  private static final int MAX_BOXES = 100_000;

  private final MediaFile file;
  private int seen;

  Boxes(MediaFile file) {
    this.file = file;
  }

  MediaFile file() {
    return file;
  }

  /** Null if the bytes from {@code start} to {@code limit} do not begin with a box. */
  @Nullable Box at(long start, long limit) throws IOException {
    if (limit - start < HEADER) {
      return null;
    }
    if (++seen > MAX_BOXES) {
      throw new UnplayableFile("it has more than " + MAX_BOXES + " boxes");
    }
    ByteBuffer header = file.read(start, (int) Math.min(2 * HEADER, limit - start));
    long size = Integer.toUnsignedLong(header.getInt(0));
    long body = start + HEADER;
    if (size == 1 && header.limit() == 2 * HEADER) {
      size = header.getLong(HEADER);
      body += HEADER;
    }
    if (header.getLong(0) == 0 || (size != 0 && size < body - start)) {
      return null;
    }
    long stated = size == 0 || size > Long.MAX_VALUE - start ? Long.MAX_VALUE : start + size;
    String type = text(header.slice(Integer.BYTES, Integer.BYTES));
    return new Box(type, start, body, Math.min(stated, limit), stated);
  }

  /** Up to the first {@code mdat}, which only a parent that is too long can hold. */
  List<Box> children(Box parent) throws IOException {
    List<Box> children = new ArrayList<>();
    Box child = at(parent.body(), parent.end());
    while (child != null) {
      children.add(child);
      child = child.is("mdat") ? null : at(child.end(), parent.end());
    }
    return children;
  }

  /** The first bytes of a box's content, with zeros in place of those that it lacks. */
  ByteBuffer head(@Nullable Box box, int size) throws IOException {
    ByteBuffer head = ByteBuffer.allocate(size);
    return box == null
        ? head
        : head.put(file.read(box.body(), (int) Math.min(size, box.length()))).clear();
  }

  /** A character for each byte, as boxes are named. */
  static String text(ByteBuffer bytes) {
    return ISO_8859_1.decode(bytes.duplicate()).toString();
  }
}
