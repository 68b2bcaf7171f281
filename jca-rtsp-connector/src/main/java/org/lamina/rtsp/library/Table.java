package org.lamina.rtsp.library;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/**
 * Rows of numbers that stay in their file, so that no length of a film costs memory.
 *
 * @param start of the first row
 * @param bits of each row
 */
record Table(long start, int count, int bits) {
  private static final int PAGE = 4096;

  /** Of a box that has a version and a count before its rows; empty if there is no box. */
  static Table of(Boxes boxes, @Nullable Box box, int bits) throws IOException, Unplayable {
    return of(boxes, box, 8, bits);
  }

  /**
   * A count of more rows than the box holds is not believed.
   *
   * @param header the bytes before the rows, of which the last four count them
   */
  static Table of(Boxes boxes, @Nullable Box box, int header, int bits)
      throws IOException, Unplayable {
    if (box == null) {
      return new Table(0, 0, bits);
    }
    long stated = Integer.toUnsignedLong(boxes.head(box, header).getInt(header - Integer.BYTES));
    long held = Math.max(0, box.length() - header) * Byte.SIZE / bits;
    return new Table(
        box.body() + header, (int) Math.min(Integer.MAX_VALUE, Math.min(stated, held)), bits);
  }

  Rows open(FileChannel file) {
    return new Rows(this, file);
  }

  /** Reads a table a page at a time. */
  static final class Rows {
    private final Table table;
    private final FileChannel file;
    private final long length;
    private final ByteBuffer page;
    private long pageStart;

    private Rows(Table table, FileChannel file) {
      this.table = table;
      this.file = file;
      length = ((long) table.count * table.bits + Byte.SIZE - 1) / Byte.SIZE;
      page = ByteBuffer.allocate((int) Math.min(PAGE, length)).limit(0);
    }

    int count() {
      return table.count;
    }

    /** One of a row's fields of 32 bits. */
    int field(int row, int field) throws IOException, Unplayable {
      return page.getInt(load(offset(row) + (long) Integer.BYTES * field, Integer.BYTES));
    }

    /** Two such fields as one number. */
    long wide(int row, int field) throws IOException, Unplayable {
      return page.getLong(load(offset(row) + (long) Integer.BYTES * field, Long.BYTES));
    }

    /** A row that is one number with no sign. */
    long number(int row) throws IOException, Unplayable {
      return switch (table.bits) {
        case 4 -> (page.get(load(offset(row), 1)) >> (row % 2 == 0 ? 4 : 0)) & 0xf;
        case 8 -> Byte.toUnsignedLong(page.get(load(offset(row), 1)));
        case 16 -> Short.toUnsignedLong(page.getShort(load(offset(row), Short.BYTES)));
        case 32 -> Integer.toUnsignedLong(field(row, 0));
        default -> wide(row, 0);
      };
    }

    private long offset(int row) {
      return (long) row * table.bits / Byte.SIZE;
    }

    /** Returns where the bytes are in the page. */
    private int load(long offset, int size) throws IOException, Unplayable {
      if (offset < pageStart || offset + size > pageStart + page.limit()) {
        pageStart = offset;
        page.clear().limit((int) Math.min(page.capacity(), length - offset));
        Boxes.fill(file, table.start + offset, page);
      }
      return (int) (offset - pageStart);
    }
  }
}
