package org.lamina.node.preload.list;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.lamina.media.title.TitleName;
import org.lamina.node.preload.list.CellSplitter.Row;
import org.lamina.node.settings.InvalidSetting;

/** Reads one list. Every row becomes an entry, good or failed, or is named in a note. */
final class ListReader {
  static final int MAX_ROWS = 10_000;

  /** A spreadsheet may save all of its million rows, empty ones too. */
  private static final int MAX_LINES = 100_000;

  /** How far down the header may be. */
  private static final int TOP = 30;

  private static final List<Character> SEPARATORS = List.of('\t', ';', ',', '|');
  private static final Pattern SEP = Pattern.compile("(?i) *\"?sep=(.)\"?[,;\\s]*");

  /** A list's entries, and what was assumed or passed over. */
  record Reading(List<ListEntry> entries, List<String> notes) {}

  private final RowTitles names;
  private final RowDefaults defaults;
  private final List<String> notes = new ArrayList<>();
  private final Map<TitleName, Integer> seen = new HashMap<>();

  private ListReader(RowTitles names, RowDefaults defaults) {
    this.names = names;
    this.defaults = defaults;
  }

  /**
   * Reads a list.
   *
   * @throws InvalidSetting if it cannot be used at all
   */
  static Reading read(ListText list, RowTitles names, RowDefaults defaults) {
    if (!defaults.origin().isEmpty()) {
      names.require(defaults.origin());
    }
    var reader = new ListReader(names, defaults);
    reader.notes.addAll(list.notes());
    List<ListEntry> entries = reader.entries(list.text());
    if (entries.isEmpty()) {
      throw new InvalidSetting("The list has no rows");
    }
    return new Reading(entries, reader.notes);
  }

  private List<ListEntry> entries(String text) {
    List<String> lines = new ArrayList<>(CellSplitter.lines(text, MAX_LINES));
    char separator = declared(lines).orElseGet(() -> guess(lines));
    List<Row> all = CellSplitter.rows(lines, separator, MAX_ROWS + TOP + 1);
    Optional<Row> header = header(all);
    var layout = new ColumnLayout(separator, header.map(Row::cells).orElse(List.of()));
    List<Row> rows =
        all.stream().filter(row -> header.isEmpty() || !isSame(row, header.get())).toList();
    int first = header.map(Row::number).orElseGet(() -> firstTitle(rows));
    List<Row> body = rows.stream().filter(row -> row.number() >= first).toList();
    if (body.size() > MAX_ROWS
        || text.lines().skip(MAX_LINES).anyMatch(line -> !line.matches("[,;\\s]*"))) {
      throw new InvalidSetting("A list may have at most " + MAX_ROWS + " rows; split it");
    }
    note(
        "Passed over as a heading: row ",
        rows.stream().filter(row -> row.number() < first).map(row -> "" + row.number()).toList());
    note(
        "Passed over, since only origin, path, seconds, when and pin are read: column ",
        layout.unknown().stream().limit(TOP).map(RowOptions::quote).toList());
    return body.stream().map(row -> entry(row, layout)).toList();
  }

  /** Excel's {@code sep=;} line, which is then blanked. */
  private static Optional<Character> declared(List<String> lines) {
    Matcher line = SEP.matcher(lines.isEmpty() ? "" : lines.get(0));
    if (!line.matches() || line.group(1).equals("\"")) {
      return Optional.empty();
    }
    lines.set(0, "");
    return Optional.of(line.group(1).charAt(0));
  }

  /**
   * The separator that finds the most columns in a header, or else the one that splits the most
   * rows.
   */
  private static char guess(List<String> lines) {
    Map<Character, List<Row>> tops =
        SEPARATORS.stream()
            .collect(Collectors.toMap(it -> it, it -> CellSplitter.rows(lines, it, TOP)));
    Comparator<List<Row>> better =
        Comparator.<List<Row>>comparingLong(ListReader::columnsFound)
            .thenComparingLong(top -> -top.stream().mapToLong(ListReader::trailing).sum())
            .thenComparingLong(top -> top.stream().filter(row -> row.cells().size() > 1).count())
            .thenComparingLong(top -> top.stream().filter(row -> !row.cells().isEmpty()).count());
    return SEPARATORS.stream()
        .max(Comparator.comparing(it -> tops.getOrDefault(it, List.of()), better))
        .orElseThrow();
  }

  /** A spreadsheet pads short rows with separators, which must not become part of a path. */
  private static long trailing(Row row) {
    return row.cells().stream().filter(cell -> cell.endsWith(";") || cell.endsWith(",")).count();
  }

  private static long columnsFound(List<Row> top) {
    return header(top).stream()
        .flatMap(row -> row.cells().stream())
        .filter(cell -> ListColumn.named(cell).isPresent())
        .count();
  }

  private static Optional<Row> header(List<Row> rows) {
    return rows.stream().limit(TOP).filter(row -> ListColumn.isHeader(row.cells())).findFirst();
  }

  /** Joined files repeat the header. */
  private static boolean isSame(Row row, Row header) {
    return row.cells().toString().equalsIgnoreCase(header.cells().toString());
  }

  /** Without a header, a first row of mere words is the list's heading, if any other follows. */
  private int firstTitle(List<Row> rows) {
    boolean heading =
        rows.size() > 1
            && rows.get(0).cells().size() == 1
            && defaults.origin().isEmpty()
            && !rows.get(0).cells().get(0).matches("(?s).*(/|\\.\\p{Alnum}{2,4}$).*");
    return heading ? rows.get(1).number() : 0;
  }

  private ListEntry entry(Row row, ColumnLayout layout) {
    TitleName name = ListEntry.NAMELESS;
    try {
      if (row.cells().isEmpty()) {
        throw new InvalidSetting("the row has a quote that is not closed, or text after one");
      }
      Map<ListColumn, String> cells = layout.read(row, names);
      name =
          names.of(
              cells.getOrDefault(ListColumn.ORIGIN, ""),
              defaults.origin(),
              cells.getOrDefault(ListColumn.PATH, ""));
      String when = cells.get(ListColumn.WHEN);
      String pin = cells.get(ListColumn.PIN);
      var entry =
          new ListEntry(
              row.number(),
              name,
              RowOptions.seconds(
                  cells.getOrDefault(ListColumn.SECONDS, ""), layout.separator() == ','),
              when == null ? defaults.offPeak() : RowOptions.when(when),
              pin == null ? defaults.pin() : RowOptions.pin(pin),
              "");
      Integer earlier = seen.putIfAbsent(name, row.number());
      if (earlier != null) {
        throw new InvalidSetting("row " + earlier + " has this title already");
      }
      return entry;
    } catch (InvalidSetting refusal) {
      return ListEntry.failed(row.number(), name, String.valueOf(refusal.getMessage()));
    }
  }

  private void note(String start, List<String> items) {
    if (!items.isEmpty()) {
      notes.add(start + String.join(", ", items) + ".");
    }
  }
}
