package org.lamina.web.api;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.node.preload.list.ListEntry;
import org.lamina.node.preload.list.PreloadList;

/** A list of titles to preload. Its errors are left out where several lists are shown. */
public record PreloadListJson(
    long id,
    @Nullable String name,
    Instant at,
    String user,
    String state,
    int rows,
    int waiting,
    int ordered,
    int failed,
    List<String> notes,
    @Nullable List<RowError> errors) {

  /** Why a row was not ordered. */
  public record RowError(int row, @Nullable String title, String cause) {
    private static RowError of(ListEntry entry) {
      return new RowError(
          entry.row(), entry.title().isEmpty() ? null : entry.title(), entry.error());
    }
  }

  static PreloadListJson of(PreloadList list, @Nullable List<ListEntry> errors) {
    return new PreloadListJson(
        list.id(),
        list.name().isEmpty() ? null : list.name(),
        list.at(),
        list.user(),
        list.state(),
        list.rows(),
        list.waiting(),
        list.ordered(),
        list.failed(),
        list.notes(),
        errors == null ? null : errors.stream().map(RowError::of).toList());
  }
}
