package org.lamina.node.preload.list;

import java.time.Instant;
import java.util.List;

/**
 * A list of titles to preload, and how far its rows have been worked off.
 *
 * @param name its file's, or empty
 * @param notes what was assumed or passed over in reading it
 * @param waiting the rows that have yet to be ordered, or withdrawn
 */
public record PreloadList(
    long id,
    String name,
    Instant at,
    String user,
    List<String> notes,
    boolean withdrawn,
    int rows,
    int waiting,
    int ordered,
    int failed) {

  /** One of ordering, ordered, withdrawing and withdrawn. */
  public String state() {
    if (withdrawn) {
      return waiting > 0 ? "withdrawing" : "withdrawn";
    }
    return waiting > 0 ? "ordering" : "ordered";
  }
}
