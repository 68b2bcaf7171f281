package org.lamina.media.time;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A range in absolute time (RFC 2326 section 3.7), from a Range header or an SDP.
 *
 * @param end null for an open end
 */
public record ClockRange(Instant start, @Nullable Instant end) {
  private static final Pattern UNIT = Pattern.compile("(?is)\\s*+clock\\s*+[=:](.*)");
  private static final String STAMP = "\\d{8}[Tt]\\d{6}(?:\\.\\d{1,18}+)?[Zz]?";

  /** A {@code time} parameter has a stamp too, but no dash after it. */
  private static final Pattern SPAN =
      Pattern.compile("(" + STAMP + ")[ \\t]{0,8}-[ \\t]{0,8}(" + STAMP + ")?");

  private static final Pattern FIELDS =
      Pattern.compile(
          "(\\d{4})[-_]?(\\d\\d)[-_]?(\\d\\d)[Tt_ ]?(\\d\\d)[:_]?(\\d\\d)[:_]?(\\d\\d)(\\.\\d{1,18})?[Zz]?");
  private static final DateTimeFormatter FORMAT =
      new DateTimeFormatterBuilder()
          .appendPattern("uuuuMMdd'T'HHmmss")
          .appendFraction(ChronoField.MICRO_OF_SECOND, 0, 6, true)
          .appendLiteral('Z')
          .toFormatter(Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  /** Every span of the text; none if it is no clock range, or names a time that does not exist. */
  public static List<ClockRange> parse(String text) {
    Matcher unit = UNIT.matcher(text);
    List<ClockRange> spans = new ArrayList<>();
    for (Matcher span = SPAN.matcher(unit.matches() ? unit.group(1) : ""); span.find(); ) {
      Optional<Instant> start = instant(span.group(1));
      Optional<Instant> end = Optional.ofNullable(span.group(2)).flatMap(ClockRange::instant);
      if (start.isEmpty() || (end.isEmpty() && span.group(2) != null)) {
        return List.of();
      }
      spans.add(new ClockRange(start.get(), end.orElse(null)));
    }
    return spans;
  }

  /** Reads a time as UTC, with or without separators. */
  public static Optional<Instant> instant(String text) {
    Matcher fields = FIELDS.matcher(text);
    if (!fields.matches()) {
      return Optional.empty();
    }
    int[] n = IntStream.rangeClosed(1, 6).map(i -> Integer.parseInt(fields.group(i))).toArray();
    long micros =
        fields.group(7) == null ? 0 : (long) (1e6 * Double.parseDouble(fields.group(7)) + 0.5);
    try {
      return Optional.of(
          LocalDateTime.of(n[0], n[1], n[2], n[3], n[4], n[5])
              .toInstant(ZoneOffset.UTC)
              .plus(Math.min(micros, 999_999), ChronoUnit.MICROS));
    } catch (DateTimeException impossible) {
      return Optional.empty();
    }
  }

  /** The instant of a position on a timeline that starts at an epoch. */
  public static Instant instantOf(Instant epoch, MediaTime position) {
    return epoch.plus(position.micros(), ChronoUnit.MICROS);
  }

  public static MediaTime positionOf(Instant epoch, Instant instant) {
    Duration since = Duration.between(epoch, instant);
    return new MediaTime(since.getSeconds() * 1_000_000 + since.getNano() / 1000);
  }

  /** Without the unit. */
  public String span() {
    return FORMAT.format(start) + "-" + (end == null ? "" : FORMAT.format(end));
  }

  @Override
  public String toString() {
    return "clock=" + span();
  }
}
