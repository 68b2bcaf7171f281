package org.lamina.media.movie;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Finds the parts of an {@link AccessUnit} in the range of a file that holds a sample. */
public interface SampleLayout {
  /** Some bytes, in memory or still in the file. */
  interface Bytes {
    byte[] read(int at, int length) throws IOException;

    static Bytes of(byte[] held) {
      return (at, length) -> Arrays.copyOfRange(held, at, at + length);
    }
  }

  /** A part, of which any first bytes can be read. */
  record Part(Bytes bytes, int at, int length) {
    public static Part of(byte[] held) {
      return new Part(Bytes.of(held), 0, held.length);
    }

    public byte[] head(int most) throws IOException {
      return most == 0 ? new byte[0] : bytes.read(at, Math.min(most, length));
    }
  }

  List<Part> parts(int size, Bytes range) throws IOException;

  /** The size of the length before each NAL unit; 0 if the range is not laid out so. */
  default int lengthBytes() {
    return 0;
  }

  /** The same with parameter sets before each sample's own parts. */
  default SampleLayout after(List<byte[]> sets) {
    return new AfterSets(sets, this);
  }

  /** A layout with parameter sets before each sample's own parts. */
  record AfterSets(List<byte[]> sets, SampleLayout own) implements SampleLayout {
    @Override
    public List<Part> parts(int size, Bytes range) throws IOException {
      return Stream.concat(sets.stream().map(Part::of), own.parts(size, range).stream()).toList();
    }

    @Override
    public int lengthBytes() {
      return own.lengthBytes();
    }
  }

  /** The same for samples whose first bytes are always alike, and left out of the file. */
  default SampleLayout restoring(byte[] first) {
    return (size, range) -> {
      byte[] whole =
          ByteBuffer.allocate(first.length + size).put(first).put(range.read(0, size)).array();
      return parts(whole.length, Bytes.of(whole));
    };
  }
}
