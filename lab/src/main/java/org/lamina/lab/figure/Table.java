package org.lamina.lab.figure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;

/** Rows of text under a header. */
public final class Table {
  private final List<List<String>> rows = new ArrayList<>();

  public Table(String... header) {
    this(List.of(header));
  }

  public Table(List<String> header) {
    rows.add(header);
  }

  public static String decimal(double value, int places) {
    return String.format(Locale.ROOT, "%." + places + "f", value);
  }

  public static String percent(double share) {
    return Math.round(100 * share) + "%";
  }

  public void add(Object... cells) {
    rows.add(Arrays.stream(cells).map(String::valueOf).toList());
  }

  /** A column of numbers is set flush right, and any other flush left. */
  public String aligned() {
    List<String> formats = new ArrayList<>();
    for (int i = 0; i < rows.get(0).size(); i++) {
      int column = i;
      int width = rows.stream().mapToInt(row -> row.get(column).length()).max().orElseThrow();
      boolean numbers =
          rows.stream().skip(1).allMatch(row -> row.get(column).matches("(-?\\d.*)?"));
      formats.add((numbers ? "%" : "%-") + Math.max(1, width) + "s");
    }
    String format = String.join("  ", formats);
    return rows.stream()
        .map(row -> String.format(format, row.toArray()).stripTrailing() + "\n")
        .collect(Collectors.joining());
  }

  public String csv() {
    return rows.stream()
        .map(row -> CSVFormat.DEFAULT.format(row.toArray()) + "\n")
        .collect(Collectors.joining());
  }
}
