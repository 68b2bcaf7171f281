package org.lamina.web.api;

import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.UUID;
import org.lamina.node.settings.InvalidSetting;

/** Parsed here, because Jakarta REST answers a parameter that it cannot convert with 404. */
public final class QueryValues {
  private static final int MAX_LIMIT = 1000;

  private QueryValues() {}

  static int offset(String text) {
    return number("offset", text, 0, Integer.MAX_VALUE - MAX_LIMIT);
  }

  static int limit(String text) {
    return limit(text, MAX_LIMIT);
  }

  static int limit(String text, int most) {
    return number("limit", text, 1, most);
  }

  /** A number that counts from 1; 0 if the text is none, and so names nothing. */
  public static long serial(String text) {
    return text.matches("\\d{1,18}") ? Long.parseLong(text) : 0;
  }

  /** Empty if the text is no UUID, and so names nothing. */
  public static Optional<UUID> id(String text) {
    try {
      return Optional.of(UUID.fromString(text));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  static Instant instant(String name, String text) {
    var refusal =
        new InvalidSetting(name + " must be an ISO 8601 instant, such as 2025-01-31T08:00:00Z");
    // PostgreSQL takes fewer years than Java.
    if (!text.matches("\\d{4}-.*")) {
      throw refusal;
    }
    try {
      // An offset's plus sign arrives as a space unless it was escaped.
      return Instant.parse(text.replace(' ', '+'));
    } catch (DateTimeParseException e) {
      throw refusal;
    }
  }

  private static int number(String name, String text, int min, int max) {
    long value = text.matches("\\d{1,10}") ? Long.parseLong(text) : -1;
    if (value < min || value > max) {
      throw new InvalidSetting(name + " must be a whole number from " + min + " to " + max);
    }
    return (int) value;
  }
}
