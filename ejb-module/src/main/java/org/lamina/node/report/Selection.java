package org.lamina.node.report;

import static java.util.stream.Collectors.joining;

import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.node.settings.InvalidSetting;

/** Some rows of a report, as a query in which every outside value is a parameter. */
public final class Selection {
  public static final String SINCE = "since";
  public static final String UNTIL = "until";

  private final Report report;
  private final List<String> conditions = new ArrayList<>();
  private final List<Object> values = new ArrayList<>();

  private Selection(Report report) {
    this.report = report;
  }

  /**
   * Reads a request's filters. An empty one counts as missing.
   *
   * @throws InvalidSetting also for one that the report lacks, since passing over it would mislead
   */
  public static Selection of(Report report, Map<String, String> filters) {
    var selection = new Selection(report);
    filters.forEach(
        (name, value) -> {
          if (!value.isEmpty()) {
            selection.filter(name, value);
          }
        });
    String since = filters.getOrDefault(SINCE, "");
    String until = filters.getOrDefault(UNTIL, "");
    if (!since.isEmpty()
        && !until.isEmpty()
        && !Span.parse(SINCE, since).start().isBefore(Span.parse(UNTIL, until).end())) {
      throw new InvalidSetting("since must be before until");
    }
    return selection;
  }

  /** The names of a report's filters. */
  public static List<String> parameters(Report report) {
    List<String> names = new ArrayList<>();
    if (report.period() != null) {
      names.addAll(List.of(SINCE, UNTIL));
    }
    report.filters().forEach(filter -> names.add(filter.parameter()));
    return names;
  }

  public Report report() {
    return report;
  }

  /** Those of its rows that follow a {@link Sheet#next}; all if there is none. */
  public Selection after(@Nullable String cursor) {
    if (cursor == null || cursor.isEmpty()) {
      return this;
    }
    List<Object> key = Cursor.parse(report, cursor);
    var rest = new Selection(report);
    rest.conditions.addAll(conditions);
    rest.values.addAll(values);
    // A view with sums takes a condition on one column down to its table, but none on several.
    rest.where(report.order().get(0) + " <= ?", key.get(0));
    rest.where(
        "(%s) < (%s)"
            .formatted(
                String.join(", ", report.order()),
                String.join(", ", Collections.nCopies(key.size(), "?"))),
        key.toArray());
    return rest;
  }

  String sql() {
    return "select %s from report_%s%s order by %s"
        .formatted(
            report.columns().stream().map(Column::name).collect(joining(", ")),
            report.view(),
            conditions.isEmpty() ? "" : " where " + String.join(" and ", conditions),
            report.order().stream().map(column -> column + " desc").collect(joining(", ")));
  }

  List<Object> values() {
    return values;
  }

  private void filter(String name, String value) {
    ChronoUnit period = report.period();
    if (period != null && (name.equals(SINCE) || name.equals(UNTIL))) {
      within(period, name, Span.parse(name, value));
      return;
    }
    Filter filter =
        report.filters().stream()
            .filter(known -> known.parameter().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new InvalidSetting(
                        "\"%s\" is not a filter of %s; its filters are: %s"
                            .formatted(
                                name, report.name(), String.join(", ", parameters(report)))));
    // As it would have been stored.
    String text = value.replace('\0', '\uFFFD');
    if (filter == Filter.PATH) {
      where("left(path, 200) = left(?, 200)", text); // the index has only so much
    }
    where(filter.column() + " = ?", text);
  }

  /** A row that stands for a period counts if any of that lies within the bounds. */
  private void within(ChronoUnit period, String bound, Span span) {
    String time = report.order().get(0);
    if (bound.equals(SINCE)) {
      var start = span.startOf(period);
      where(time + " >= ?", period.isDateBased() ? start.toLocalDate() : start);
    } else if (period.isDateBased()) {
      where(time + " <= ?", span.end().minusNanos(1).toLocalDate());
    } else {
      where(time + " < ?", span.end());
    }
  }

  private void where(String condition, Object... parameters) {
    conditions.add(condition);
    values.addAll(List.of(parameters));
  }
}
