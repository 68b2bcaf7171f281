package org.lamina.node.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.node.settings.InvalidSetting;

class ReportQueryTest {
  @ParameterizedTest
  @CsvSource({
    "viewings, since, 2025-01-31, started_at >= ?, 2025-01-31T00:00Z",
    "viewings, until, 2025-01-31, started_at < ?, 2025-02-01T00:00Z",
    "viewings, until, 2025-01-31T08:00:00 01:00, started_at < ?, 2025-01-31T07:00Z",
    "evictions, since, 2025-01-31T08:30:00Z, hour >= ?, 2025-01-31T08:00Z",
    "traffic-saved, until, 2025-01-31, day <= ?, 2025-01-31",
    "traffic-saved, until, 2025-01-31T00:00:00Z, day <= ?, 2025-01-30",
    "top-titles-by-month, since, 2025-01-31, month >= ?, 2025-01-01",
    "admin-audit, user, x; drop, user_name = ?, x; drop"
  })
  void aFilterIsAParameter(String report, String name, String value, String sql, String bound) {
    ReportQuery query = select(report, name, value);
    assertThat(query.sql("view")).contains(" where " + sql + " order by");
    assertThat(query.values()).singleElement().hasToString(bound);
  }

  @ParameterizedTest
  @CsvSource({
    "viewings, since, yesterday, since must be a day",
    "viewings, until, 2025-02-30, until must be a day",
    "viewings, until, +999999-01-01, until must be a day",
    "viewings, zone, Mars/Olympus, zone must be a time zone",
    "viewings, orgin, a, is not a filter of viewings",
    "top-titles, since, 2025-01-31, is not a filter of top-titles"
  })
  void aBadFilterIsNamed(String report, String name, String value, String message) {
    assertThatThrownBy(() -> select(report, name, value))
        .isInstanceOf(InvalidSetting.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"!", "YQ", "YQBi"})
  void aCursorThatNoPageGaveIsRefused(String cursor) {
    assertThatThrownBy(() -> select("viewings", "origin", "").after(cursor))
        .isInstanceOf(InvalidSetting.class);
  }

  @ParameterizedTest
  @CsvSource({
    "viewings, since, 2025-03-09, 2025-03-09T08:00Z",
    "viewings, until, 2025-03-09, 2025-03-10T07:00Z",
    "traffic-saved, since, 2025-03-09, 2025-03-09",
    "traffic-saved, until, 2025-03-09, 2025-03-09",
    "top-titles-by-month, since, 2025-03-01T07:00:00Z, 2025-02-01"
  })
  void aDayIsTheZonesEvenWhenItsClocksChange(String report, String name, String day, String bound) {
    var filters = Map.of(name, day, "zone", "America/Los_Angeles");
    assertThat(ReportQuery.of(Reports.named(report).orElseThrow(), filters).values())
        .singleElement()
        .hasToString(bound);
  }

  private static ReportQuery select(String report, String name, String value) {
    return ReportQuery.of(Reports.named(report).orElseThrow(), Map.of(name, value));
  }
}
