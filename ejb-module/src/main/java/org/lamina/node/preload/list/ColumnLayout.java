package org.lamina.node.preload.list;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lamina.node.settings.InvalidSetting;

/**
 * Which cell of a row is which.
 *
 * @param header its cells; none for a list without one
 */
record ColumnLayout(char separator, List<String> header) {
  private static final List<ListColumn> ALL = List.of(ListColumn.values());

  ColumnLayout {
    List<ListColumn> named =
        header.stream().flatMap(cell -> ListColumn.named(cell).stream()).toList();
    if (!header.isEmpty() && !named.contains(ListColumn.PATH)) {
      throw new InvalidSetting("The header needs a column named path, or address");
    }
    for (ListColumn column : named) {
      if (named.indexOf(column) != named.lastIndexOf(column)) {
        throw new InvalidSetting("The header has more than one column for " + column.label());
      }
    }
  }

  /** The header's cells that name no column. */
  List<String> unknown() {
    return header.stream()
        .filter(cell -> !cell.isEmpty() && ListColumn.named(cell).isEmpty())
        .toList();
  }

  Map<ListColumn, String> read(CellSplitter.Row row, RowTitles names) {
    List<String> cells = row.cells();
    if (header.size() == 1) {
      return whole(row);
    }
    if (!header.isEmpty()) {
      return place(cells, header.stream().map(ListColumn::named).toList());
    }
    if (cells.size() > 1 && namesOrigin(cells, names)) {
      return inOrder(cells, ALL);
    }
    // A comma or a semicolon may be part of an address, above all of its query.
    boolean parted = separator == '\t' || (!cells.get(0).contains("?") && areOptions(cells));
    return parted ? inOrder(cells, ALL.subList(1, ALL.size())) : whole(row);
  }

  /** An unknown origin's row is still taken for one, so that its error says so. */
  private static boolean namesOrigin(List<String> cells, RowTitles names) {
    return names.origin(cells.get(0)).isPresent()
        || (cells.get(0).matches("[\\w-]*") && !areOptions(cells));
  }

  private static boolean areOptions(List<String> cells) {
    return cells.size() == 1 || cells.get(1).matches("(?i)[\\d.,: -]*|all");
  }

  private Map<ListColumn, String> whole(CellSplitter.Row row) {
    return Map.of(
        ListColumn.PATH, row.cells().size() == 1 ? row.cells().get(0) : row.line().strip());
  }

  private Map<ListColumn, String> inOrder(List<String> cells, List<ListColumn> columns) {
    return place(cells, columns.stream().map(Optional::of).toList());
  }

  private Map<ListColumn, String> place(List<String> cells, List<Optional<ListColumn>> columns) {
    if (cells.size() > columns.size()) {
      throw new InvalidSetting(
          "the row has "
              + cells.size()
              + " cells for "
              + columns.size()
              + " columns; put quotes around a cell that holds the separator");
    }
    Map<ListColumn, String> values = new EnumMap<>(ListColumn.class);
    for (int i = 0; i < cells.size(); i++) {
      String cell = cells.get(i);
      columns.get(i).filter(any -> !cell.isEmpty()).ifPresent(column -> values.put(column, cell));
    }
    return values;
  }
}
