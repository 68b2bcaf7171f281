package org.lamina.node.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import org.lamina.node.settings.InvalidSetting;

/** A row's place in its report's order, as text that fits into an address. */
final class ReportCursor {
  /** No text in PostgreSQL has it. */
  private static final String SEPARATOR = "\0";

  private ReportCursor() {}

  static String of(Report report, ReportRow row) {
    String key =
        report.order().stream()
            .map(column -> requireNonNull(row.cells().get(report.indexOf(column))))
            .collect(joining(SEPARATOR));
    return Base64.getUrlEncoder().withoutPadding().encodeToString(key.getBytes(UTF_8));
  }

  /** The values of the report's order, as JDBC takes them. */
  static List<Object> parse(Report report, String cursor) {
    try {
      String[] parts =
          new String(Base64.getUrlDecoder().decode(cursor), UTF_8).split(SEPARATOR, -1);
      if (parts.length != report.order().size()) {
        throw new IllegalArgumentException();
      }
      List<Object> key = new ArrayList<>();
      for (String column : report.order()) {
        key.add(value(report.typeOf(column), parts[key.size()]));
      }
      return key;
    } catch (IllegalArgumentException | DateTimeException e) {
      throw new InvalidSetting("after must be the value of next in an earlier page of this report");
    }
  }

  private static Object value(ReportColumn.Type type, String text) {
    return switch (type) {
      case ID -> UUID.fromString(text);
      case COUNT -> Long.valueOf(text);
      case TIME -> Instant.parse(TimeSpan.withShortYear(text)).atOffset(ZoneOffset.UTC);
      case DAY, MONTH -> LocalDate.parse(TimeSpan.withShortYear(text));
      default -> text;
    };
  }
}
