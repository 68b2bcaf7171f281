package org.lamina.media.mp4;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.MediaFile;

/**
 * Rows of numbers that stay in their file, so that no length of a film costs memory.
 *
 * @param start of the first row
 * @param bits of each row
 */
record FileTable(long start, int count, int bits) {
  private static final int PAGE_WORDS = 1024;

  /** Of a box that has a version and a count before its rows; empty if there is no box. */
  static FileTable of(Boxes boxes, @Nullable Box box, int bits) throws IOException {
    return of(boxes, box, 8, bits);
  }

  /**
   * A count of more rows than the box holds is not believed.
   *
   * @param header the bytes before the rows, of which the last four count them
   */
  static FileTable of(Boxes boxes, @Nullable Box box, int header, int bits) throws IOException {
    if (box == null) {
      return new FileTable(0, 0, bits);
    }
    long stated = Integer.toUnsignedLong(boxes.head(box, header).getInt(header - Integer.BYTES));
    long held = Math.max(0, box.length() - header) * Byte.SIZE / bits;
    return new FileTable(
        box.body() + header, (int) Math.min(Integer.MAX_VALUE, Math.min(stated, held)), bits);
  }

  Rows open(MediaFile file) {
    return new Rows(file);
  }

  /**
   * Reads a table a page at a time. The page is an array, since a first viewer waits for millions
   * of reads, and a buffer is several times slower until the JVM has optimized it.
   */
  final class Rows {
    private final MediaFile file;
    private final int rowWords = bits / Integer.SIZE;
    private int[] page = new int[0];

    /** In words of 32 bits from the table's start. */
    private long pageStart;

    private Rows(MediaFile file) {
      this.file = file;
    }

    int count() {
      return count;
    }

    /** One of a row's fields of 32 bits. */
    int field(int row, int field) throws IOException {
      return word((long) row * rowWords + field);
    }

    /** Two such fields as one number. */
    long wide(int row, int field) throws IOException {
      return (long) field(row, field) << Integer.SIZE
          | Integer.toUnsignedLong(field(row, field + 1));
    }

    /** A row that is one number with no sign. */
    long number(int row) throws IOException {
      if (rowWords > 0) {
        return rowWords == 1 ? word(row) & 0xffff_ffffL : wide(row, 0);
      }
      long bit = (long) row * bits;
      int fromRow = word(bit / Integer.SIZE) << (int) (bit % Integer.SIZE);
      return Integer.toUnsignedLong(fromRow >>> (Integer.SIZE - bits));
    }

    private int word(long index) throws IOException {
      if (index < pageStart || index >= pageStart + page.length) {
        load(index);
      }
      return page[(int) (index - pageStart)];
    }

    /** A table of short rows may end within a word. */
    private void load(long index) throws IOException {
      long length = ((long) count * bits + Byte.SIZE - 1) / Byte.SIZE;
      int size = (int) Math.min(Integer.BYTES * PAGE_WORDS, length - Integer.BYTES * index);
      int words = (size + Integer.BYTES - 1) / Integer.BYTES;
      ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * words).limit(size);
      page = page.length == words ? page : new int[words];
      pageStart = index;
      file.read(start + Integer.BYTES * index, bytes);
      bytes.clear().asIntBuffer().get(page);
    }
  }
}
