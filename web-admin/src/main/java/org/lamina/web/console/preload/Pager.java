package org.lamina.web.console.preload;

/** A place among the pages of a table. It counts from 1, and is never beyond the last. */
public record Pager(int number, int total) {
  static final int ROWS = 25;

  public Pager {
    number = Math.max(1, Math.min(number, (total + ROWS - 1) / ROWS));
  }

  public int last() {
    return Math.max(1, (total + ROWS - 1) / ROWS);
  }

  int offset() {
    return (number - 1) * ROWS;
  }
}
