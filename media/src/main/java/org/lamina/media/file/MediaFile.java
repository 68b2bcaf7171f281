package org.lamina.media.file;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * One version of a file, on a disk or at a server. Its calls may wait, and one thread at a time
 * makes them.
 */
public interface MediaFile extends Closeable {
  /** Some of a file's bytes. */
  record Range(long offset, long length) {
    public long end() {
      return offset + length;
    }
  }

  /** Without its folder, and not percent-encoded. */
  String name();

  long size();

  /**
   * Differs between versions. It stands in a description, so it has only letters, digits and
   * dashes.
   */
  String stamp();

  /**
   * Fills what remains of a buffer.
   *
   * @throws UnplayableFile if the file ends before that
   */
  void read(long offset, ByteBuffer into) throws IOException;

  /** The same into a new buffer, which is ready to be read. */
  default ByteBuffer read(long offset, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    read(offset, bytes);
    return bytes.flip();
  }

  /** Says that these ranges, which lie inside the file, are about to be read, perhaps in pieces. */
  default void willRead(List<Range> ranges) throws IOException {}

  /** Says that reading has come to an offset, and will not go far back from there. */
  default void hasRead(long offset) {}

  /** Whether a read that was not announced waits for a round trip, and its bytes cross a link. */
  default boolean isRemote() {
    return false;
  }

  /** The bytes that cross the link for each range, beside its own. */
  default int rangeCost() throws IOException {
    return 0;
  }

  /**
   * The files in the same folder whose names start with a stem and end in one of some lower-case
   * extensions, such as {@code .srt}. Where a folder cannot be listed, only the stem with each
   * extension is tried. The caller closes them.
   */
  List<MediaFile> neighbours(String stem, List<String> extensions) throws IOException;

  /**
   * Whether the file is seen to change. It is asked where the content does not tell an interrupted
   * recording from one that goes on, or from an unfinished copy.
   */
  default boolean isBeingWritten() throws IOException {
    return false;
  }
}
