package org.lamina.node.report;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/**
 * A column of a report's view.
 *
 * @param heading in the console's table; empty for a column that only downloads have
 * @param total SQL for its value over many rows
 */
public record ReportColumn(String name, Type type, String heading, String total) {
  /** What a column holds. */
  public enum Type {
    ID,
    TEXT,
    JSON,
    FLAG,
    TIME,
    DAY,
    MONTH,
    COUNT,
    BYTES,
    SECONDS,
    RATIO;

    public ReportColumn named(String name, String heading) {
      boolean summed = isNumber() && !heading.isEmpty();
      return new ReportColumn(name, this, heading, summed ? "sum(" + name + ")" : "null");
    }

    public ReportColumn named(String name) {
      return named(name, "");
    }

    public boolean isNumber() {
      return this == COUNT || this == BYTES || this == SECONDS || this == RATIO;
    }
  }

  /** Whether it holds a title's name or a path, in which characters may be percent-encoded. */
  public boolean isName() {
    return name.equals("path") || name.equals("subject") || name.equals("target");
  }

  ReportColumn totalledAs(String sql) {
    return new ReportColumn(name, type, heading, sql);
  }

  /** Times are ISO 8601 in UTC, and numbers have no exponent. */
  @Nullable String read(ResultSet row, int index) throws SQLException {
    if (type == Type.TIME) {
      OffsetDateTime time = row.getObject(index, OffsetDateTime.class);
      return time == null ? null : time.toInstant().toString();
    }
    String text = row.getString(index);
    return text != null && type == Type.FLAG ? Boolean.toString(row.getBoolean(index)) : text;
  }
}
