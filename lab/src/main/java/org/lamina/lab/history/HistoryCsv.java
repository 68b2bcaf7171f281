package org.lamina.lab.history;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.lamina.media.file.SavedText;

/**
 * Reads history.csv as a node serves it or a spreadsheet saves it: with a byte-order mark, other
 * separators, lines above the header, empty rows, and columns in any order.
 */
public final class HistoryCsv {
  private static final List<String> COLUMNS =
      List.of(
          "viewing",
          "title",
          "duration_seconds",
          "block_seconds",
          "lead_in_seconds",
          "layer_bytes_per_second",
          "started_at",
          "from_seconds",
          "to_seconds",
          "layers");
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');

  private HistoryCsv() {}

  /**
   * The rows in the file's order.
   *
   * @param source what to call the input in a message
   */
  public static List<HistoryLine> read(byte[] content, String source) throws IOException {
    List<String> lines = new String(content, SavedText.charsetOf(content, null)).lines().toList();
    for (int at = 0; at < lines.size(); at++) {
      for (char separator : SEPARATORS) {
        List<String> header =
            Arrays.stream(lines.get(at).split(Pattern.quote(String.valueOf(separator)), -1))
                .map(HistoryCsv::columnName)
                .toList();
        if (header.stream().filter(COLUMNS::contains).count() > 1) {
          check(header, source);
          return rows(lines.subList(at + 1, lines.size()), at + 1, header, separator, source);
        }
      }
    }
    throw new IOException(source + " has no header line: expected " + String.join(",", COLUMNS));
  }

  private static void check(List<String> header, String source) throws IOException {
    for (String column : COLUMNS) {
      int count = Collections.frequency(header, column);
      if (count != 1) {
        throw new IOException(
            source + " has " + (count == 0 ? "no" : "more than one") + " column " + column);
      }
    }
  }

  private static List<HistoryLine> rows(
      List<String> lines, int skipped, List<String> header, char separator, String source)
      throws IOException {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            .get();
    List<HistoryLine> rows = new ArrayList<>();
    try (CSVParser parser = CSVParser.parse(String.join("\n", lines), format)) {
      for (CSVRecord record : parser) {
        List<String> values = record.stream().map(HistoryCsv::trim).toList();
        if (!values.stream().allMatch(String::isEmpty) && !isHeader(values, header)) {
          String place = source + ", line " + (skipped + parser.getCurrentLineNumber());
          rows.add(new Cells(header, values, separator != ',', place).row());
        }
      }
    } catch (UncheckedIOException malformed) {
      throw new IOException(
          source
              + " is not CSV below its header: "
              + requireNonNull(malformed.getCause()).getMessage(),
          malformed);
    }
    return rows;
  }

  /** Files that were joined repeat the header. */
  private static boolean isHeader(List<String> values, List<String> header) {
    return columnName(values.get(0)).equals(header.get(0))
        && values.stream().map(HistoryCsv::columnName).toList().equals(header);
  }

  private static String columnName(String cell) {
    return trim(cell.replace('"', ' ')).toLowerCase(Locale.ROOT).replaceAll("[ -]", "_");
  }

  private static String trim(String cell) {
    return cell.replace('\u00a0', ' ').replace('\ufeff', ' ').strip();
  }
}
