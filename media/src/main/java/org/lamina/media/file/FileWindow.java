package org.lamina.media.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;

/** Reads a file a page at a time, for a parser that takes a few bytes here and there. */
public final class FileWindow {
  public static final int PAGE = 64 << 10;

  /** More zeros than this at a file's end are room that a copy has yet to fill. */
  private static final int MAX_ZEROS = 64 << 20;

  private final MediaFile file;
  private final long end;
  private final int pageBytes;
  private ByteBuffer page = ByteBuffer.allocate(0);
  private long pageStart;

  /** A window on the bytes before an end. */
  public FileWindow(MediaFile file, long end, int pageBytes) {
    this.file = file;
    this.end = end;
    this.pageBytes = pageBytes;
  }

  /**
   * Where a file's content ends. A crash of the machine can leave zeros after it.
   *
   * @param usual so many zeros at the end count as content
   */
  public static long contentEnd(MediaFile file, int usual) throws IOException {
    long end = file.size();
    for (int size = 64; end > 0; size = PAGE) {
      if (file.size() - end > MAX_ZEROS) {
        throw UnplayableFile.halfCopied();
      }
      ByteBuffer tail = file.read(Math.max(0, end - size), (int) Math.min(size, end));
      for (int i = tail.limit() - 1; i >= 0; i--, end--) {
        if (tail.get(i) != 0) {
          return file.size() - end > usual ? end : file.size();
        }
      }
    }
    return end;
  }

  public long end() {
    return end;
  }

  /** From index 0. There are fewer bytes if the end comes first. */
  public ByteBuffer bytes(long offset, int wanted) throws IOException {
    int length = (int) Math.min(wanted, end - offset);
    if (offset < 0 || length <= 0) {
      return ByteBuffer.allocate(0);
    }
    long pageEnd = pageStart + page.limit();
    if (offset < pageStart || offset + length > pageEnd) {
      // What is at hand is kept, so that a walk reads no byte twice.
      int kept = offset < pageStart ? 0 : (int) Math.max(0, pageEnd - offset);
      ByteBuffer next =
          ByteBuffer.allocate((int) Math.min(end - offset, Math.max(length, kept + pageBytes)));
      file.read(offset + kept, next.put(page.slice(page.limit() - kept, kept)));
      page = next.flip();
      pageStart = offset;
    }
    return page.slice((int) (offset - pageStart), length);
  }

  /** Where four bytes first stand from an offset on, and before a limit; -1 if nowhere. */
  public long find(int word, long offset, long limit) throws IOException {
    for (long at = Math.max(0, offset); at < Math.min(limit, end - 3); ) {
      long atHand = at < pageStart ? 0 : pageStart + page.limit() - at;
      ByteBuffer bytes = bytes(at, atHand >= Integer.BYTES ? (int) atHand : PAGE);
      for (int i = 0; i <= bytes.limit() - Integer.BYTES && at < limit; i++, at++) {
        if (bytes.getInt(i) == word) {
          return at;
        }
      }
    }
    return -1;
  }

  /** A copy of what remains of a buffer. */
  public static byte[] array(ByteBuffer bytes) {
    byte[] copy = new byte[bytes.remaining()];
    bytes.duplicate().get(copy);
    return copy;
  }

  /** Whether letters stand at an index. */
  public static boolean has(ByteBuffer bytes, int index, String letters) {
    return index + letters.length() <= bytes.limit()
        && bytes.slice(index, letters.length()).equals(ISO_8859_1.encode(letters));
  }
}
