package org.lamina.rtsp.origin;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.rtsp.message.ClockRange;
import org.lamina.rtsp.sdp.Sdp;
import org.lamina.rtsp.sdp.Spans;

/**
 * The stretch of a recording that a URL names with {@code starttime} and {@code endtime}.
 *
 * @param utc whether both times say so; others are in the recorder's own zone, which is unknown
 */
record Window(Instant start, Instant end, boolean utc) {
  /** No zone is further behind UTC, so a time that is older has passed everywhere. */
  private static final Duration ZONES = Duration.ofHours(12);

  static Optional<Window> of(String path) {
    String start = parameter(path, "start");
    String end = parameter(path, "end");
    return ClockRange.instant(start)
        .flatMap(
            from ->
                ClockRange.instant(end)
                    .filter(from::isBefore)
                    .map(to -> new Window(from, to, (start + "/" + end).matches("(?i).*z/.*z"))));
  }

  /** Recorders also put their local time before a Z. */
  static boolean mayBeAhead(Instant time, Instant now) {
    return now.isBefore(time.plus(ZONES));
  }

  /**
   * Gives the window's times to a title that the origin describes with none, or that an ONVIF
   * origin plays by the clock. One that is still being recorded lasts to the window's end.
   */
  Sdp applyTo(Sdp sdp, Instant now) {
    Spans stated = sdp.spans();
    List<ClockRange> ranges = new ArrayList<>();
    if (utc && stated != null && now.isBefore(end)) {
      ranges.addAll(stated.ranges());
      ranges.add(new ClockRange(stated.end(), end));
    } else if (utc && stated == null && (sdp.duration() == null || sdp.onvif())) {
      ranges.add(new ClockRange(start, end));
    }
    return Spans.of(ranges).map(sdp::during).orElse(sdp);
  }

  private static String parameter(String path, String side) {
    Matcher value = Pattern.compile("(?i)[?&]" + side + "_?time=([^&/]*)").matcher(path);
    return value.find() ? value.group(1).replaceAll("(?i)%3a", ":").replace("%20", " ") : "";
  }
}
