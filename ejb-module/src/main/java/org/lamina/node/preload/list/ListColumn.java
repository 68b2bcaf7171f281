package org.lamina.node.preload.list;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The columns of a list, in the order that they have without a header. */
enum ListColumn {
  ORIGIN("origin"),
  PATH("path|address|url"),
  SECONDS("seconds"),
  WHEN("when"),
  PIN("pin|pinned");

  private final String spellings;

  ListColumn(String spellings) {
    this.spellings = spellings;
  }

  static Optional<ListColumn> named(String cell) {
    String name = cell.toLowerCase(Locale.ROOT);
    return Arrays.stream(values()).filter(column -> name.matches(column.spellings)).findFirst();
  }

  /** Whether cells are a header. No title is named by two columns' names, or by a path's alone. */
  static boolean isHeader(List<String> cells) {
    List<ListColumn> named = cells.stream().flatMap(cell -> named(cell).stream()).toList();
    return named.size() > 1 || named.contains(PATH);
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
