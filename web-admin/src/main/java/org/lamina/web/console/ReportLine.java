package org.lamina.web.console;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.PathSpelling;
import org.lamina.node.report.Report;
import org.lamina.node.report.ReportColumn;
import org.lamina.node.report.ReportRow;
import org.lamina.node.report.Reports;

/** A report's row as the console writes it. */
public record ReportLine(Report report, ReportRow row, ZoneId zone) {
  private static final PageFormat FORMAT = new PageFormat();
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss", Locale.ROOT);

  public String text(ReportColumn column) {
    String cell = cell(column.name());
    if (cell == null) {
      return "";
    }
    if (column.name().equals("failed") && Boolean.parseBoolean(cell)) {
      return "Yes: " + cell("cause");
    }
    if (column.name().equals("action")) {
      return ChangeWording.action(cell);
    }
    return switch (column.type()) {
      case ID, JSON, DAY -> cell;
      case TEXT -> column.isName() ? PathSpelling.readable(cell) : cell;
      case MONTH -> cell.substring(0, "2025-01".length());
      case TIME -> TIME.format(Instant.parse(cell).atZone(zone));
      case FLAG -> Boolean.parseBoolean(cell) ? "Yes" : "No";
      case COUNT -> String.format(Locale.ROOT, "%,d", Long.parseLong(cell));
      case BYTES -> FORMAT.size(Long.parseLong(cell));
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

  /** What stands under a cell's text; mostly nothing. */
  public String note(ReportColumn column) {
    if (isViewing() && column.name().equals("bytes")) {
      if (Boolean.parseBoolean(cell("interrupted"))) {
        return "at least: interrupted";
      }
      return cell("ended_at") == null ? "so far: under way" : "";
    }
    String action = column.name().equals("action") ? value("action") : "";
    return ChangeWording.action(action).equals(action) ? "" : action;
  }

  /** Where a cell leads; empty if nowhere. */
  public String link(ReportColumn column) {
    String name = column.name();
    if (value(name).isEmpty()) {
      return "";
    }
    return switch (name) {
      case "path" -> ReportLinks.ofPath(value("origin"), value("path"));
      case "account", "address" -> isViewing() ? ReportLinks.where(name, value(name)) : "";
      case "started_at" -> "/viewing.xhtml?id=" + value("id");
      default -> "";
    };
  }

  public boolean changesThePolicy() {
    return value("action").equals("policy.change");
  }

  /** What an administrative change has changed. The policy's fields are left to its own wording. */
  public List<AuditedChange> differences() {
    List<AuditedChange> recorded = AuditedChange.between(cell("before"), cell("after"));
    return changesThePolicy() ? recorded : recorded.stream().map(this::inWords).toList();
  }

  private AuditedChange inWords(AuditedChange change) {

    String field = change.field();
    return new AuditedChange(
        ChangeWording.label(field),
        inWords(field, change.before()),
        inWords(field, change.after()));
  }

  private String inWords(String field, String value) {
    try {
      return switch (field) {
        case "path", "prefix", "title" -> PathSpelling.readable(value);
        case "bytes", "cachedBytes" -> FORMAT.size(Long.parseLong(value));
        case "expiresAt" -> TIME.format(Instant.parse(value).atZone(zone));
        default -> ChangeWording.value(field, value);
      };
    } catch (NumberFormatException | DateTimeException placeholder) {
      return value;
    }
  }

  private boolean isViewing() {
    return report.equals(Reports.VIEWINGS);
  }

  private @Nullable String cell(String column) {
    return row.cells().get(report.indexOf(column));
  }

  private String value(String column) {
    return Objects.requireNonNullElse(cell(column), "");
  }

  private static String duration(double seconds) {
    return seconds < 60
        ? String.format(Locale.ROOT, "%.2f s", seconds)
        : FORMAT.clock(new MediaTime(Math.round(seconds * 1e6)));
  }
}
