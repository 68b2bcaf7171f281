package org.lamina.web.report;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.lamina.node.report.ReportColumn;
import org.lamina.node.report.ReportRow;

/** Writes CSV (RFC 4180) in which a spreadsheet finds no formula. */
final class SpreadsheetCsv {
  private static final CSVFormat FORMAT = CSVFormat.RFC4180;

  /** Excel reads a file as UTF-8 only if it starts with this. */
  private static final char BYTE_ORDER_MARK = '\uFEFF';

  /**
   * Where a cell may start that looks like a formula. A spreadsheet that expects semicolons or tabs
   * does not see our quotes, and starts cells after those and after line breaks too.
   */
  private static final Pattern FORMULA =
      Pattern.compile("(?:^|(?<=[;\\t\\r\\n]))(?=[\\h\"&&[^\\t]]*+[=+\\-@＝＋－＠])");

  private SpreadsheetCsv() {}

  static String header(List<ReportColumn> columns) {
    return BYTE_ORDER_MARK
        + FORMAT.format(columns.stream().map(ReportColumn::name).toArray())
        + FORMAT.getRecordSeparator();
  }

  static void append(StringBuilder out, List<ReportColumn> columns, ReportRow row)
      throws IOException {
    for (int index = 0; index < columns.size(); index++) {
      String cell = row.cells().get(index);
      ReportColumn.Type type = columns.get(index).type();
      boolean anyonesText = type == ReportColumn.Type.TEXT || type == ReportColumn.Type.JSON;
      FORMAT.print(cell != null && anyonesText ? asText(cell) : cell, out, index == 0);
    }
    FORMAT.println(out);
  }

  private static String asText(String cell) {
    return FORMULA.matcher(cell).replaceAll("'");
  }
}
