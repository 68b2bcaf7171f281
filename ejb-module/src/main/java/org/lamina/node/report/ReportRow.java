package org.lamina.node.report;

import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.lamina.media.title.PathSpelling;

/** A report's row as text, in the order of its columns. */
public record ReportRow(List<@Nullable String> cells) {
  /** This row with its times at a zone's offset. */
  public ReportRow in(Report report, ZoneId zone) {
    return with(
        report,
        column -> column.type() == ReportColumn.Type.TIME,
        time -> DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(Instant.parse(time).atZone(zone)));
  }

  /** This row with its names as people write them. */
  public ReportRow readable(Report report) {
    return with(report, ReportColumn::isName, PathSpelling::readable);
  }

  private ReportRow with(
      Report report, Predicate<ReportColumn> which, UnaryOperator<String> change) {
    List<@Nullable String> changed = new ArrayList<>(cells.size());
    for (ReportColumn column : report.columns()) {
      String cell = cells.get(changed.size());
      changed.add(cell != null && which.test(column) ? change.apply(cell) : cell);
    }
    return new ReportRow(changed);
  }
}
