package org.lamina.media.movie;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.lamina.media.file.UnplayableFile;

/**
 * Where the parts of an {@link AccessUnit} lie in a track's samples.
 *
 * @param lengthBytes the size of the length before each NAL unit; 0 if a sample is one part
 */
public record SampleLayout(boolean video, int lengthBytes) {
  public static final SampleLayout AAC = new SampleLayout(false, 0);
  public static final SampleLayout MPEG4_VIDEO = new SampleLayout(true, 0);

  /** RTP gives an AAC frame's size 13 bits. */
  private static final int MAX_AAC_BYTES = (1 << 13) - 1;

  /** The bytes of one sample, in memory or still in the file. */
  public interface Bytes {
    byte[] read(int at, int length) throws IOException;

    static Bytes of(byte[] sample) {
      return (at, length) -> Arrays.copyOfRange(sample, at, at + length);
    }
  }

  /** A range of a sample's bytes. */
  public record Part(int at, int length) {}

  /** A file that was given its length before its bytes reads as zeros, which no picture is. */
  public List<Part> parts(int size, Bytes sample) throws IOException {
    if (lengthBytes == 0) {
      if (!video && size > MAX_AAC_BYTES) {
        throw UnplayableFile.damaged();
      }
      if (video && size >= Integer.BYTES && number(sample.read(0, Integer.BYTES)) == 0) {
        throw UnplayableFile.halfCopied();
      }
      return List.of(new Part(0, size));
    }
    List<Part> parts = new ArrayList<>();
    for (int at = lengthBytes; at <= size; ) {
      long length = number(sample.read(at - lengthBytes, lengthBytes));
      if (length == 0 || length > size - at) {
        throw length == 0 ? UnplayableFile.halfCopied() : new UnplayableFile("a frame is damaged");
      }
      parts.add(new Part(at, (int) length));
      at += (int) length + lengthBytes;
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
