package org.lamina.node.report;

import static java.util.stream.Collectors.joining;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.title.PathSpelling;
import org.lamina.media.title.QuerySecrets;
import org.lamina.node.database.NamePattern;
import org.lamina.node.settings.InvalidSetting;

/** Some rows of a report, as a query in which every outside value is a parameter. */
public final class ReportQuery {
  public static final String SINCE = "since";
  public static final String UNTIL = "until";
  public static final String SEARCH = "search";
  public static final String ZONE = "zone";

  private final Report report;
  private final @Nullable ZoneId namedZone;
  private final List<String> conditions = new ArrayList<>();
  private final List<Object> values = new ArrayList<>();

  private ReportQuery(Report report, @Nullable ZoneId namedZone) {
    this.namedZone = namedZone;
    this.report = report;
  }

  /**
   * Reads a request's filters. An empty one counts as missing.
   *
   * @throws InvalidSetting also for one that the report lacks, since passing over it would mislead
   */
  public static ReportQuery of(Report report, Map<String, String> filters) {
    var query = new ReportQuery(report, zone(filters.getOrDefault(ZONE, "")));
    filters.forEach(
        (name, value) -> {
          if (!value.isEmpty() && !name.equals(ZONE)) {
            query.filter(name, value);
          }
        });
    String since = filters.getOrDefault(SINCE, "");
    String until = filters.getOrDefault(UNTIL, "");
    if (!since.isEmpty()
        && !until.isEmpty()
        && !TimeSpan.parse(SINCE, since, query.zone())
            .start()
            .isBefore(TimeSpan.parse(UNTIL, until, query.zone()).end())) {
      throw new InvalidSetting("since must be before until");
    }
    return query;
  }

  /** The names of a report's filters. */
  public static List<String> parameters(Report report) {
    List<String> names = new ArrayList<>();
    if (report.period() != null) {
      names.addAll(List.of(SINCE, UNTIL));
    }
    report.filters().forEach(filter -> names.add(filter.parameter()));
    names.addAll(List.of(SEARCH, ZONE));
    return names;
  }

  public Report report() {
    return report;
  }

  /** The zone of its days and times. */
  public ZoneId zone() {
    return namedZone == null ? ZoneOffset.UTC : namedZone;
  }

  public boolean namesAZone() {
    return namedZone != null;
  }

  /** The query for the rows that follow a {@link RowPage#next}; all if there is none. */
  public ReportQuery after(@Nullable String cursor) {
    if (cursor == null || cursor.isEmpty()) {
      return this;
    }
    List<Object> key = ReportCursor.parse(report, cursor);
    var rest = new ReportQuery(report, namedZone);
    rest.conditions.addAll(conditions);
    rest.values.addAll(values);
    // A view with sums takes a condition on one column down to its table, but none on several.
    rest.where(report.order().get(0) + " <= ?", key.get(0));
    rest.where(
        "(" + String.join(", ", report.order()) + ") < " + repeated("?", key.size()),
        key.toArray());
    return rest;
  }

  String sql(String source) {
    return "select %s from %s%s order by %s"
        .formatted(
            report.columns().stream().map(ReportColumn::name).collect(joining(", ")),
            source,
            whereClause(),
            report.order().stream().map(column -> column + " desc").collect(joining(", ")));
  }

  /** Gives one row: each column's total, and the number of rows. */
  String totalSql(String source) {
    return "select %s, count(*) from %s%s"
        .formatted(
            report.columns().stream().map(ReportColumn::total).collect(joining(", ")),
            source,
            whereClause());
  }

  List<Object> values() {
    return values;
  }

  private String whereClause() {
    return conditions.isEmpty() ? "" : " where " + String.join(" and ", conditions);
  }

  private static @Nullable ZoneId zone(String name) {
    try {
      // An offset's plus sign arrives as a space unless it was escaped.
      return name.isEmpty() ? null : ZoneId.of(name.replace(' ', '+'));
    } catch (DateTimeException unknown) {
      throw new InvalidSetting("zone must be a time zone, such as America/Los_Angeles or UTC");
    }
  }

  private void search(String words) {
    if (words.length() > NamePattern.MAX_LENGTH) {
      throw new InvalidSetting(
          "search must have at most " + NamePattern.MAX_LENGTH + " characters");
    }
    for (String word : words.strip().split("\\s+", -1)) {
      // A search must not let anyone guess a secret letter by letter.
      String pattern = NamePattern.containing(word);
      where(
          "%1$s ~* ? and (%2$s or regexp_replace(%1$s, ?, ' ', 'g') ~* ?)"
              .formatted(report.names(), lacksSecrets(report.names())),
          pattern,
          QuerySecrets.pattern(),
          pattern);
    }
  }

  /** A condition that spares most rows {@link QuerySecrets#pattern}, which is ten times slower. */
  private static String lacksSecrets(String text) {
    String endings =
        QuerySecrets.nameEndings().stream().map(name -> "%" + name + "=%").collect(joining(","));
    return "strpos(%1$s, '=') = 0 or not lower(%1$s collate \"C\") like any ('{%2$s}')"
        .formatted(text, endings);
  }

  /** Rows from before titles had one spelling keep the one that their player sent. */
  private void whereAnySpelling(ReportFilter filter, String name) {
    String canonical = PathSpelling.canonical(name);
    List<String> spellings =
        Stream.concat(Stream.of(name, canonical), PathSpelling.alternatives(canonical).stream())
            .distinct()
            .toList();
    if (name.contains(QuerySecrets.HIDDEN)) {
      whereMasked(filter.column(), spellings);
      return;
    }
    if (filter == ReportFilter.PATH) {
      // The index holds only a path's first 200 characters.
      where(
          "left(path, 200) in " + repeated("left(?, 200)", spellings.size()), spellings.toArray());
    }
    where(filter.column() + " in " + repeated("?", spellings.size()), spellings.toArray());
  }

  /**
   * Rows from before secrets were masked hold the values, so no index has them by the shown name.
   */
  private void whereMasked(String column, List<String> names) {
    String each = repeated("?", names.size());
    // Every spelling has this start, which spares the other rows the masking.
    String start = names.get(0).split("[^\\w/?&=.-]", 2)[0];
    List<Object> parameters = new ArrayList<>(names);
    parameters.add(start);
    parameters.addAll(names);
    where(
        "(%1$s in %2$s or %1$s ^@ ? and masked(%1$s) in %2$s)".formatted(column, each),
        parameters.toArray());
  }

  private static String repeated(String item, int times) {
    return "(" + String.join(", ", Collections.nCopies(times, item)) + ")";
  }

  private void filter(String name, String value) {
    if (name.equals(SEARCH)) {
      search(value);
      return;
    }
    ChronoUnit period = report.period();
    if (period != null && (name.equals(SINCE) || name.equals(UNTIL))) {
      within(period, name, TimeSpan.parse(name, value, zone()));
      return;
    }
    ReportFilter filter =
        report.filters().stream()
            .filter(known -> known.parameter().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new InvalidSetting(
                        "\"%s\" is not a filter of %s; its filters are: %s"
                            .formatted(
                                name, report.name(), String.join(", ", parameters(report)))));
    // PostgreSQL's text cannot hold NUL, so the rows have U+FFFD in its place.
    String text = value.replace('\0', '\uFFFD');
    if (filter == ReportFilter.PATH || filter == ReportFilter.SUBJECT) {
      whereAnySpelling(filter, text);
    } else {
      where(filter.column() + " = ?", text);
    }
  }

  /** A row that stands for a period counts if any of that lies within the bounds. */
  private void within(ChronoUnit period, String bound, TimeSpan span) {
    String time = report.order().get(0);
    if (bound.equals(SINCE)) {
      where(
          time + " >= ?",
          period.isDateBased() ? span.firstDay(period, zone()) : span.start().truncatedTo(period));
    } else if (period.isDateBased()) {
      where(time + " <= ?", span.lastDay(zone()));
    } else {
      where(time + " < ?", span.end());
    }
  }

  private void where(String condition, Object... parameters) {
    conditions.add(condition);
    values.addAll(List.of(parameters));
  }
}
