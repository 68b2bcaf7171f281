package org.lamina.node.report;

import static java.time.ZoneOffset.UTC;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import org.lamina.node.settings.InvalidSetting;

/**
 * The time that a parameter names: an instant, which has no length, or a whole day in UTC.
 *
 * @param end just after it
 */
record Span(OffsetDateTime start, OffsetDateTime end) {
  static Span parse(String parameter, String text) {
    try {
      if (!text.contains("T")) {
        OffsetDateTime day = LocalDate.parse(withShortYear(text)).atStartOfDay().atOffset(UTC);
        return new Span(day, day.plusDays(1));
      }
      // An offset's plus sign arrives as a space unless it was escaped.
      OffsetDateTime instant = Instant.parse(withShortYear(text).replace(' ', '+')).atOffset(UTC);
      return new Span(instant, instant);
    } catch (DateTimeException e) {
      throw new InvalidSetting(
          parameter
              + " must be a day, such as 2025-01-31, or an instant, such as 2025-01-31T08:00:00Z");
    }
  }

  /** PostgreSQL takes fewer years than Java. */
  static String withShortYear(String text) {
    if (!text.matches("\\d{4}-.*")) {
      throw new DateTimeException("The year must have four digits");
    }
    return text;
  }

  /** The start of the period in which it starts. */
  OffsetDateTime startOf(ChronoUnit period) {
    return period == ChronoUnit.MONTHS
        ? start.truncatedTo(ChronoUnit.DAYS).withDayOfMonth(1)
        : start.truncatedTo(period);
  }
}
