package org.lamina.node.report;

import static java.time.ZoneOffset.UTC;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import org.lamina.node.settings.InvalidSetting;

/**
 * The time that a parameter names: an instant, which has no length, or a whole day of a zone.
 *
 * @param end just after it
 */
record TimeSpan(OffsetDateTime start, OffsetDateTime end) {
  static TimeSpan parse(String parameter, String text, ZoneId zone) {
    try {
      if (!text.contains("T")) {
        LocalDate day = LocalDate.parse(withShortYear(text));
        return new TimeSpan(
            day.atStartOfDay(zone).toInstant().atOffset(UTC),
            day.plusDays(1).atStartOfDay(zone).toInstant().atOffset(UTC));
      }
      // An offset's plus sign arrives as a space unless it was escaped.
      OffsetDateTime instant = Instant.parse(withShortYear(text).replace(' ', '+')).atOffset(UTC);
      return new TimeSpan(instant, instant);
    } catch (DateTimeException e) {
      throw new InvalidSetting(
          parameter
              + " must be a day, such as 2025-01-31, or an instant, such as 2025-01-31T08:00:00Z");
    }
  }

  /**
   * Refuses a year that does not have four digits, since Java parses years that PostgreSQL refuses.
   */
  static String withShortYear(String text) {
    if (!text.matches("\\d{4}-.*")) {
      throw new DateTimeException("The year must have four digits");
    }
    return text;
  }

  /** The first day of the day or month in which it starts. */
  LocalDate firstDay(ChronoUnit period, ZoneId zone) {
    LocalDate day = start.atZoneSameInstant(zone).toLocalDate();
    return period == ChronoUnit.MONTHS ? day.withDayOfMonth(1) : day;
  }

  LocalDate lastDay(ZoneId zone) {
    return end.minusNanos(1).atZoneSameInstant(zone).toLocalDate();
  }
}
