package org.lamina.node.preload.list;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Cuts lines into cells, a row at a time, so that a stray quote spoils only its own row. */
final class CellSplitter {
  /** A quoted cell may have line breaks, but not more than this. */
  private static final int MAX_LINES = 20;

  private static final Pattern SPACE = Pattern.compile("[\\h\\ufeff\\u200b&&[^\\t]]");

  /**
   * A row that is not empty.
   *
   * @param cells trimmed, and without empty ones at the end; none if its quotes do not match
   */
  record Row(int number, List<String> cells, String line) {}

  private CellSplitter() {}

  /** With every kind of space made a plain one. Joined files have byte-order marks within. */
  static List<String> lines(String text, int most) {
    return text.lines().limit(most).map(line -> SPACE.matcher(line).replaceAll(" ")).toList();
  }

  /** Stops after so many rows. */
  static List<Row> rows(List<String> lines, char separator, int most) {
    CSVFormat format =
        CSVFormat.DEFAULT.builder().setDelimiter(separator).setIgnoreSurroundingSpaces(true).get();
    List<Row> rows = new ArrayList<>();
    for (int at = 0, number = 1; at < lines.size() && rows.size() < most; number++) {
      if (lines.get(at).chars().allMatch(c -> c <= ' ' || c == ',' || c == ';' || c == separator)) {
        at++;
        continue;
      }
      Optional<List<String>> cells = Optional.empty();
      int taken = 0;
      while (cells.isEmpty() && taken < MAX_LINES && at + taken < lines.size()) {
        taken++;
        if (lines.get(at + taken - 1).contains("\"") || taken == 1) {
          cells = cells(String.join("\n", lines.subList(at, at + taken)), format);
        }
      }
      if (cells.isEmpty() || !cells.get().isEmpty()) {
        rows.add(new Row(number, cells.orElse(List.of()), lines.get(at)));
      }
      at += cells.isEmpty() ? 1 : taken;
    }
    return rows;
  }

  /** Empty unless the text is just one row. */
  private static Optional<List<String>> cells(String text, CSVFormat format) {
    try (CSVParser parser = CSVParser.parse(text, format)) {
      List<CSVRecord> records = parser.getRecords();
      if (records.size() != 1) {
        return Optional.empty();
      }
      List<String> cells = records.get(0).stream().map(String::strip).toList();
      int end = cells.size();
      while (end > 0 && cells.get(end - 1).isEmpty()) {
        end--;
      }
      return Optional.of(cells.subList(0, end));
    } catch (IOException | UncheckedIOException unmatchedQuote) {
      return Optional.empty();
    }
  }
}
