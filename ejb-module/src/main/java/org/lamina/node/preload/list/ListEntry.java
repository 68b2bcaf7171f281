package org.lamina.node.preload.list;

import org.jspecify.annotations.Nullable;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.TitleName;

/**
 * One row of a list of titles to preload.
 *
 * @param row as a spreadsheet counts, from 1
 * @param name both parts are empty if the row names no title
 * @param until how much of the title's start, or null for all of it
 * @param error why it is not ordered; otherwise empty
 */
public record ListEntry(
    int row,
    TitleName name,
    @Nullable MediaTime until,
    boolean offPeak,
    boolean pin,
    String error) {
  public static final TitleName NAMELESS = new TitleName("", "");

  public static ListEntry failed(int row, TitleName name, String error) {
    return new ListEntry(row, name, null, false, false, error);
  }

  /** Empty if the row names none. */
  public String title() {
    return name.equals(NAMELESS) ? "" : name.toString();
  }
}
