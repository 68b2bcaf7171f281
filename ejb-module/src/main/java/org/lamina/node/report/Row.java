package org.lamina.node.report;

import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.Spelling;

/** A report's row as text, in the order of its columns. */
public record Row(List<@Nullable String> cells) {
  /** The same with its times at a zone's offset. */
  public Row in(Report report, ZoneId zone) {
    return with(
        report,
        column -> column.type() == Column.Type.TIME,
        time -> DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(Instant.parse(time).atZone(zone)));
  }

  /** The same with its names as people write them. */
  public Row readable(Report report) {
    return with(report, Column::isName, Spelling::readable);
  }

  private Row with(Report report, Predicate<Column> which, UnaryOperator<String> change) {
    List<@Nullable String> changed = new ArrayList<>(cells.size());
    for (Column column : report.columns()) {
      String cell = cells.get(changed.size());
      changed.add(cell != null && which.test(column) ? change.apply(cell) : cell);
    }
    return new Row(changed);
  }
}
