package org.lamina.media.movie;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.lamina.media.codec.Obu;
import org.lamina.media.file.UnplayableFile;

/**
 * How MP4 and Matroska store pictures. A file that was given its length before its bytes reads as
 * zeros, which no picture is.
 */
final class VideoLayouts {
  /** A frame may have a slice or a tile for each row, but not a part for every few bytes. */
  private static final int MAX_PARTS = 20_000;

  private VideoLayouts() {}

  /** NAL units, each behind a length of so many bytes. */
  static SampleLayout nalUnits(int lengthBytes) {
    return new LengthPrefixed(lengthBytes);
  }

  private record LengthPrefixed(int lengthBytes) implements SampleLayout {
    @Override
    public List<Part> parts(int size, Bytes sample) throws IOException {
      List<SampleLayout.Part> parts = new ArrayList<>();
      for (int at = lengthBytes; at <= size; ) {
        long length = number(sample.read(at - lengthBytes, lengthBytes));
        if (length == 0 || length > size - at || parts.size() == MAX_PARTS) {
          throw length == 0 ? UnplayableFile.halfCopied() : UnplayableFile.damagedFrame();
        }
        parts.add(new SampleLayout.Part(sample, at, (int) length));
        at += (int) length + lengthBytes;
      }
      return parts;
    }
  }

  static List<SampleLayout.Part> whole(int size, SampleLayout.Bytes sample) throws IOException {
    if (size >= Integer.BYTES && number(sample.read(0, Integer.BYTES)) == 0) {
      throw UnplayableFile.halfCopied();
    }
    return List.of(new SampleLayout.Part(sample, 0, size));
  }

  static List<SampleLayout.Part> obus(int size, SampleLayout.Bytes sample) throws IOException {
    List<SampleLayout.Part> parts = new ArrayList<>();
    for (int at = 0; at < size; ) {
      Obu obu =
          Obu.of(ByteBuffer.wrap(sample.read(at, Math.min(Obu.MAX_HEADER, size - at))))
              .orElseThrow(UnplayableFile::damagedFrame);
      long length = obu.size() < 0 ? size - at : obu.body() + obu.size();
      if (obu.type() == 0 || length > size - at || parts.size() == MAX_PARTS) {
        throw obu.type() == 0 ? UnplayableFile.halfCopied() : UnplayableFile.damagedFrame();
      }
      if (obu.isCarried()) {
        parts.add(new SampleLayout.Part(sample, at, (int) length));
      }
      at += (int) length;
    }
    return parts;
  }

  private static long number(byte[] bigEndian) {
    long number = 0;
    for (byte next : bigEndian) {
      number = number << 8 | (next & 0xff);
    }
    return number;
  }
}
