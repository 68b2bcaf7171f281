package org.lamina.adapter.source.rtsp.client;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.time.ClockRange;

/**
 * The stretch of a recording that a URL names with {@code starttime}, and perhaps {@code endtime}.
 *
 * @param end null if the URL gives none
 * @param utc whether the times say so; others are in the recorder's own zone, which is unknown
 * @param confirmed whether the origin's description has a length too. If not, nothing yet shows
 *     that the origin has read the URL's times
 */
public record UrlWindow(Instant start, @Nullable Instant end, boolean utc, boolean confirmed) {
  /** No zone is further behind UTC, so a time that is older has passed everywhere. */
  private static final Duration ZONES = Duration.ofHours(12);

  /** How long a title lasts whose URL has no end. */
  private static final Duration OPEN = Duration.ofDays(1);

  private static final Pattern START = Pattern.compile("(?i)[?&]start_?time=([^&/]*)");
  private static final Pattern END = Pattern.compile("(?i)[?&]end_?time=([^&/]*)");
  private static final Pattern DIGIT = Pattern.compile("(%\\p{XDigit}{2})|\\d");
  private static final DateTimeFormatter DIGITS =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmss", Locale.ROOT).withZone(ZoneOffset.UTC);

  public static Optional<UrlWindow> of(String path) {
    String start = parameter(path, START);
    String end = parameter(path, END);
    return ClockRange.instant(start)
        .map(
            from -> {
              Instant to = ClockRange.instant(end).filter(from::isBefore).orElse(null);
              return new UrlWindow(from, to, isUtc(start) && (to == null || isUtc(end)), false);
            });
  }

  /** The same path with its start so much later, in whole seconds and spelt as it was. */
  public static String startingLater(String path, Duration later) {
    Matcher value = START.matcher(path);
    Optional<UrlWindow> window = of(path);
    if (window.isEmpty() || !value.find()) {
      return path;
    }
    PrimitiveIterator.OfInt digits =
        DIGITS.format(window.get().start.plus(later)).chars().iterator();
    String moved =
        DIGIT
            .matcher(value.group(1))
            .replaceAll(
                old ->
                    old.group(1) == null && digits.hasNext()
                        ? Character.toString(digits.nextInt())
                        : old.group());
    return path.substring(0, value.start(1)) + moved + path.substring(value.end(1));
  }

  /** What all windows of one camera have in common. */
  public static String withoutTimes(String path) {
    return END.matcher(START.matcher(path).replaceAll("&")).replaceAll("&");
  }

  /** Recorders also put their local time before a Z. */
  static boolean mayBeAhead(Instant time, Instant now) {
    return now.isBefore(time.plus(ZONES));
  }

  /** The same, for an origin that describes it so. */
  UrlWindow beside(Sdp stated) {
    return new UrlWindow(start, end, utc, stated.duration() != null);
  }

  /** Empty if only the origin's description tells. */
  Optional<Instant> knownEnd() {
    return end == null && confirmed ? Optional.empty() : Optional.of(last());
  }

  Duration length() {
    return Duration.between(start, last());
  }

  /**
   * Gives the window's length to a title that the origin describes with none, and its times to that
   * and to one that an ONVIF origin plays by the clock. One that is still being recorded lasts to
   * the window's end.
   */
  Sdp applyTo(Sdp sdp, Instant now) {
    RecordedSpans stated = sdp.spans();
    List<ClockRange> ranges = new ArrayList<>();
    if (utc && stated != null && end != null && now.isBefore(end)) {
      ranges.addAll(stated.ranges());
      ranges.add(new ClockRange(stated.end(), end));
    } else if (utc && stated == null && (!confirmed || (sdp.onvif() && end != null))) {
      ranges.add(new ClockRange(start, last()));
    } else if (!confirmed) {
      return sdp.lasting(ClockRange.positionOf(start, last()));
    }
    return RecordedSpans.of(ranges).map(sdp::during).orElse(sdp);
  }

  private Instant last() {
    return end == null ? start.plus(OPEN) : end;
  }

  private static boolean isUtc(String time) {
    return time.endsWith("Z") || time.endsWith("z");
  }

  private static String parameter(String path, Pattern name) {
    Matcher value = name.matcher(path);
    return value.find() ? value.group(1).replaceAll("(?i)%3a", ":").replace("%20", " ") : "";
  }
}
