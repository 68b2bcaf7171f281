package org.lamina.lab.history;

import java.io.IOException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.lamina.node.planner.catalog.CachedTitle;

/**
 * One line of a history, read by column name.
 *
 * @param decimalComma whether a comma in a number can be a decimal mark
 * @param place the file and line, for a message
 */
record Cells(List<String> header, List<String> values, boolean decimalComma, String place) {
  private static final Pattern NUMBER =
      Pattern.compile("\\+?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?");

  private static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]*");

  /** Databases write an offset as +01 or +0100. */
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder()
          .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
          .appendPattern("[XXX][X]")
          .toFormatter(Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT);

  /** A year. */
  private static final double MAX_SECONDS = 31_536_000;

  private static final double MAX_BYTES_PER_SECOND = 1e10;
  private static final Instant LATEST = Instant.parse("2200-01-01T00:00:00Z");

  HistoryLine row() throws IOException {
    if (values.stream().skip(header.size()).anyMatch(value -> !value.isEmpty())) {
      throw new IOException(
          place + ": it has " + values.size() + " cells, and the header " + header.size());
    }
    HistoryLine row =
        new HistoryLine(
            id("viewing"),
            id("title"),
            seconds("duration_seconds"),
            seconds("block_seconds"),
            seconds("lead_in_seconds"),
            rates("layer_bytes_per_second"),
            instant("started_at"),
            seconds("from_seconds"),
            seconds("to_seconds"),
            layers("layers"));
    if (row.to() < row.from()) {
      throw wrong("to_seconds", "at or after from_seconds");
    }
    return row;
  }

  private String text(String column) throws IOException {
    int at = header.indexOf(column);
    if (at >= values.size() || values.get(at).isEmpty()) {
      throw new IOException(place + ": " + column + " is empty");
    }
    return values.get(at);
  }

  /** A stray character would silently make one title into two. */
  private String id(String column) throws IOException {
    if (!ID.matcher(text(column)).matches()) {
      throw wrong(column, "an id of letters, digits and dashes");
    }
    return text(column).toLowerCase(Locale.ROOT);
  }

  private double seconds(String column) throws IOException {
    return number(
        column, text(column), MAX_SECONDS, "a number of seconds, such as 12.5, up to a year");
  }

  private List<Double> rates(String column) throws IOException {
    String expected = "up to " + CachedTitle.MAX_LAYERS + " numbers with spaces between them";
    List<Double> rates = new ArrayList<>();
    for (String rate : text(column).split("\\s+", -1)) {
      rates.add(number(column, rate, MAX_BYTES_PER_SECOND, expected));
    }
    if (rates.size() > CachedTitle.MAX_LAYERS) {
      throw wrong(column, expected);
    }
    return rates;
  }

  private int layers(String column) throws IOException {
    String expected = "a whole number from 1 to " + CachedTitle.MAX_LAYERS;
    double layers = number(column, text(column), CachedTitle.MAX_LAYERS, expected);
    if (layers < 1 || layers != Math.rint(layers)) {
      throw wrong(column, expected);
    }
    return (int) layers;
  }

  private double number(String column, String text, double most, String expected)
      throws IOException {
    String plain = decimalComma ? text.replace(',', '.') : text;
    if (!NUMBER.matcher(plain).matches() || Double.parseDouble(plain) > most) {
      throw wrong(column, expected);
    }
    return Double.parseDouble(plain);
  }

  private Instant instant(String column) throws IOException {
    String expected = "an ISO 8601 time with its zone, such as 2026-03-01T08:00:00Z";
    try {
      Instant instant = OffsetDateTime.parse(text(column).replaceFirst(" ", "T"), TIME).toInstant();
      if (instant.isBefore(Instant.EPOCH) || instant.isAfter(LATEST)) {
        throw wrong(column, "a time from 1970 to 2199");
      }
      return instant;
    } catch (DateTimeParseException unreadable) {
      throw wrong(column, expected);
    }
  }

  private IOException wrong(String column, String expected) throws IOException {
    return new IOException(
        "%s: %s is '%s', and must be %s"
            .formatted(place, column, text(column).replaceAll("\\p{Cc}", "?"), expected));
  }
}
