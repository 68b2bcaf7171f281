package org.lamina.node.planner.catalog;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;

/**
 * When a recording has footage, by the first line of its {@link Description}.
 *
 * @param spans in order, apart from each other, and at least one
 */
public record RecordingTimes(List<Span> spans) {
  private static final String LINE = "a=x-lamina-clock:clock=";
  private static final Pattern START =
      Pattern.compile("(?i)[?&]start_?time=\\d{4}[-_]?\\d\\d[-_]?\\d\\d");
  private static final Pattern END =
      Pattern.compile("(?i)[?&]end_?time=\\d{4}[-_]?\\d\\d[-_]?\\d\\d");

  /** The adapter's limits for a description. */
  private static final Duration LONGEST = Duration.ofDays(31);

  private static final int MAX_SPANS = 1000;

  private static final DateTimeFormatter FORMAT =
      new DateTimeFormatterBuilder()
          .appendPattern("uuuuMMdd'T'HHmmss")
          .appendFraction(ChronoField.MICRO_OF_SECOND, 0, 6, true)
          .appendLiteral('Z')
          .toFormatter(Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  /** A stretch with footage. */
  public record Span(Instant from, Instant to) {}

  /** Empty for a title that is not played by the clock. */
  public static Optional<RecordingTimes> of(Description description) {
    String media = description.media();
    if (!media.startsWith(LINE)) {
      return Optional.empty();
    }
    return Optional.of(
        new RecordingTimes(
            Arrays.stream(media.substring(LINE.length(), media.indexOf('\r')).split(";", 0))
                .map(span -> span.split("-", 2))
                .map(
                    ends ->
                        new Span(
                            FORMAT.parse(ends[0], Instant::from),
                            FORMAT.parse(ends[1], Instant::from)))
                .toList()));
  }

  /** Whether its description or its address ties a title to clock times. */
  public static boolean isRecording(Title title) {
    return title.description().media().startsWith(LINE)
        || START.matcher(title.name().path()).find();
  }

  /** Whether its address names both ends of a recording. */
  static boolean hasWindow(Title title) {
    return START.matcher(title.name().path()).find() && END.matcher(title.name().path()).find();
  }

  /** A description's media sections, without its clock times. */
  public static String tracks(Description description) {
    String media = description.media();
    return media.startsWith(LINE) ? media.substring(media.indexOf('\n') + 1) : media;
  }

  public Instant start() {
    return spans.get(0).from();
  }

  Instant end() {
    return spans.get(spans.size() - 1).to();
  }

  boolean hasHoles() {
    return spans.size() > 1;
  }

  public boolean covers(RecordingTimes other) {
    return plus(other.spans.stream()).equals(this);
  }

  /** These times and the other's on this timeline; just these if that is too much for a title. */
  public RecordingTimes extendedBy(RecordingTimes other) {
    RecordingTimes both =
        plus(
            other.spans.stream()
                .filter(span -> span.to().isAfter(start()))
                .map(span -> new Span(Collections.max(List.of(start(), span.from())), span.to())));
    return both.spans.size() > MAX_SPANS || both.end().isAfter(start().plus(LONGEST)) ? this : both;
  }

  /** How much footage lies between two positions. */
  public Duration footage(MediaTime from, MediaTime to) {
    Instant first = start().plus(from.micros(), ChronoUnit.MICROS);
    Instant last = start().plus(to.micros(), ChronoUnit.MICROS);
    return spans.stream()
        .filter(span -> span.from().isBefore(last) && span.to().isAfter(first))
        .map(
            span ->
                Duration.between(
                    Collections.max(List.of(first, span.from())),
                    Collections.min(List.of(last, span.to()))))
        .reduce(Duration.ZERO, Duration::plus);
  }

  /** The same description with these times. */
  public Description applyTo(Description description) {
    return new Description(
        spans.stream()
            .map(span -> FORMAT.format(span.from()) + "-" + FORMAT.format(span.to()))
            .collect(Collectors.joining(";", LINE, "\r\n" + tracks(description))),
        new MediaTime(ChronoUnit.MICROS.between(start(), end())),
        description.validity());
  }

  private RecordingTimes plus(Stream<Span> more) {
    Deque<Span> joined = new ArrayDeque<>();
    for (Span span :
        Stream.concat(spans.stream(), more).sorted(Comparator.comparing(Span::from)).toList()) {
      if (joined.isEmpty() || joined.getLast().to().isBefore(span.from())) {
        joined.add(span);
      } else if (joined.getLast().to().isBefore(span.to())) {
        joined.add(new Span(joined.removeLast().from(), span.to()));
      }
    }
    return new RecordingTimes(List.copyOf(joined));
  }
}
