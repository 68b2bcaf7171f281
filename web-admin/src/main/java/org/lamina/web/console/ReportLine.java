package org.lamina.web.console;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import org.lamina.node.report.Column;
import org.lamina.node.report.Report;
import org.lamina.node.report.Row;
import org.lamina.rtsp.api.MediaTime;

/** A report's row as the console writes it. */
public record ReportLine(Report report, Row row) {
  private static final Figures FIGURES = new Figures();

  public String text(Column column) {
    String cell = row.cells().get(report.indexOf(column.name()));
    if (cell == null) {
      return "";
    }
    if (column.type() == Column.Type.BYTES && isUnderWay()) {
      return "under way";
    }
    if (column.name().equals("failed") && Boolean.parseBoolean(cell)) {
      return "Yes: " + row.cells().get(report.indexOf("cause"));
    }
    return switch (column.type()) {
      case ID, TEXT, JSON, DAY -> cell;
      case MONTH -> cell.substring(0, "2025-01".length());
      case TIME -> cell.substring(0, "2025-01-31T08:00:00".length()).replace('T', ' ');
      case FLAG -> Boolean.parseBoolean(cell) ? "Yes" : "No";
      case COUNT -> String.format(Locale.ROOT, "%,d", Long.parseLong(cell));
      case BYTES ->
          (cell.startsWith("-") ? "−" : "") + FIGURES.size(Math.abs(Long.parseLong(cell)));
      case SECONDS -> duration(Double.parseDouble(cell));
      // Rounded down, so that 100 means all.
      case RATIO ->
          new BigDecimal(cell)
                  .movePointRight(2)
                  .setScale(1, RoundingMode.FLOOR)
                  .toString()
                  .replace('-', '−')
              + "%";
    };
  }

  /** Of an administrative change. */
  public List<Difference> differences() {
    return Difference.between(
        row.cells().get(report.indexOf("before")), row.cells().get(report.indexOf("after")));
  }

  /** A viewing's counts are filled in at its end. */
  private boolean isUnderWay() {
    return report.name().equals("viewings") && row.cells().get(report.indexOf("ended_at")) == null;
  }

  private static String duration(double seconds) {
    return seconds < 60
        ? String.format(Locale.ROOT, "%.2f s", seconds)
        : FIGURES.clock(new MediaTime(Math.round(seconds * 1e6)));
  }
}
