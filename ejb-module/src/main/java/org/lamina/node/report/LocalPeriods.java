package org.lamina.node.report;

import static java.util.stream.Collectors.joining;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Sums by the days or months of a time zone. Their bounds are worked out here, since PostgreSQL may
 * not know a zone by the name that a browser has for it.
 */
final class LocalPeriods {
  /** The table that says, for each report of such sums, which dates have rows. */
  private static final Map<String, String> TABLES =
      Map.of(
          "traffic-saved", "traffic",
          "peer-traffic", "peer_traffic",
          "delivered-quality", "quality_day",
          "top-titles-by-month", "title_month");

  /** Periods come in order, so that a page is summed from the latest few only. */
  private static final String ROWS =
      """
      (select p.first as %s, %s
       from (select * from unnest(cast(? as date[]), cast(? as timestamptz[]), cast(? as timestamptz[]))
                           as u (first, since, until) order by first desc) p,
            local_%s(p.first, p.since, p.until) r) report""";

  /** What a query selects from, and its parameters. */
  record Source(String sql, List<Object> values) {}

  private LocalPeriods() {}

  /** The report's view itself, where the zone makes no difference. */
  static Source source(Report report, ZoneId zone, Connection connection) throws SQLException {
    String table = TABLES.get(report.name());
    ChronoUnit period = report.period();
    if (table == null || period == null || zone.normalized().equals(ZoneOffset.UTC)) {
      return new Source("report_" + report.view(), List.of());
    }
    String date = report.order().get(0);
    List<LocalDate> firsts = firstDays(connection, table, date, period);
    return new Source(
        ROWS.formatted(
            date,
            report.columns().stream()
                .map(ReportColumn::name)
                .filter(name -> !name.equals(date))
                .collect(joining(", r.", "r.", "")),
            report.view()),
        List.of(
            array(firsts, first -> first),
            array(firsts, first -> first.atStartOfDay(zone).toInstant()),
            array(firsts, first -> first.plus(1, period).atStartOfDay(zone).toInstant())));
  }

  /** From the period before the first that has rows in UTC, to the one after the last. */
  private static List<LocalDate> firstDays(
      Connection connection, String table, String date, ChronoUnit period) throws SQLException {
    try (Statement query = connection.createStatement();
        ResultSet ends =
            query.executeQuery("select min(%1$s), max(%1$s) from %2$s".formatted(date, table))) {
      ends.next();
      LocalDate first = ends.getObject(1, LocalDate.class);
      if (first == null) {
        return List.of();
      }
      LocalDate last = ends.getObject(2, LocalDate.class).plus(1, period);
      return Stream.iterate(
              first.minus(1, period), day -> !day.isAfter(last), day -> day.plus(1, period))
          .toList();
    }
  }

  private static String array(List<LocalDate> days, Function<LocalDate, Object> element) {
    return days.stream().map(element).map(Object::toString).collect(joining(",", "{", "}"));
  }
}
