package org.lamina.rtsp.viewer;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.media.Tracks;
import org.lamina.rtsp.message.ClockRange;
import org.lamina.rtsp.message.Headers;
import org.lamina.rtsp.message.Range;
import org.lamina.rtsp.playout.Order;
import org.lamina.rtsp.playout.Stamping;
import org.lamina.rtsp.sdp.Spans;

/**
 * The headers of a PLAY, read for one title.
 *
 * @param epoch the clock time of position 0, if the viewer goes by the clock
 * @param onvif whether the viewer wants ONVIF's stamps
 */
record PlayRequest(Headers headers, Order order, @Nullable Instant epoch, boolean onvif) {
  static final String ONVIF_REPLAY = "onvif-replay";

  /** A source with no end has no npt positions, so there any such range means "now". */
  static PlayRequest read(Headers headers, Tracks tracks, @Nullable MediaTime duration)
      throws Refusal {
    String header = headers.first("Range").flatMap(RangeSpelling::standard).orElse(null);
    List<ClockRange> clock = header == null ? List.of() : ClockRange.parse(header);
    boolean onvif = headers.all("Require").stream().anyMatch(tags -> tags.contains(ONVIF_REPLAY));
    Spans spans = tracks.spans();
    Instant epoch = spans != null ? spans.epoch() : duration == null ? Instant.EPOCH : null;
    if (onvif && epoch == null) {
      throw new Refusal(551, "the title is no recording with clock times");
    }
    double scale = scale(headers);
    Range range;
    if (epoch != null && !clock.isEmpty()) {
      range = positions(clock.get(0), epoch);
    } else if (header == null) {
      range = new Range(null, null);
    } else if (duration == null && !header.toLowerCase(Locale.ROOT).contains("clock")) {
      range = new Range(null, null);
    } else {
      range =
          Range.parse(header)
              .orElseThrow(
                  () ->
                      new Refusal(
                          457,
                          "not an npt" + (epoch == null ? "" : " or clock") + " range: " + header));
    }
    boolean intra = headers.first("Frames").orElse("").toLowerCase(Locale.ROOT).startsWith("intra");
    Order order =
        duration == null
            ? endless(range, String.valueOf(header))
            : within(
                Order.nearest(tracks, range.start(), range.end(), scale, intra),
                spans,
                duration,
                String.valueOf(header));
    return new PlayRequest(headers, order, clock.isEmpty() && !onvif ? null : epoch, onvif);
  }

  /** The answer's headers for a range that is about to be played. */
  Headers answer(Range played) {
    MediaTime start = requireNonNull(played.start());
    MediaTime end = played.end();
    Headers answer =
        new Headers()
            .add(
                "Range",
                epoch == null
                    ? played
                    : new ClockRange(
                        ClockRange.instantOf(epoch, start),
                        end == null ? null : ClockRange.instantOf(epoch, end)));
    headers.first("Scale").ifPresent(asked -> answer.add("Scale", order.scale()));
    headers.first("Speed").ifPresent(asked -> answer.add("Speed", "1.0"));
    headers.first("Rate-Control").ifPresent(asked -> answer.add("Rate-Control", "yes"));
    return answer;
  }

  @Nullable Stamping stamping(Tracks tracks) {
    return onvif && epoch != null
        ? new Stamping(tracks, epoch, headers.decimal("CSeq").orElse(0.0).intValue())
        : null;
  }

  private static double scale(Headers headers) throws Refusal {
    Optional<String> text = headers.first("Scale");
    return text.isEmpty()
        ? 1
        : headers
            .decimal("Scale")
            .filter(scale -> scale != 0)
            .orElseThrow(
                () -> new Refusal(400, "Scale is not a number other than 0: " + text.get()));
  }

  private static Range positions(ClockRange clock, Instant epoch) {
    Instant end = clock.end();
    return new Range(
        ClockRange.positionOf(epoch, clock.start()),
        end == null ? null : ClockRange.positionOf(epoch, end));
  }

  private static Order endless(Range range, String header) throws Refusal {
    MediaTime start = range.start();
    if (start != null && (start.micros() < 1_000_000 || start.seconds() > 4e9)) {
      throw new Refusal(457, "the range " + header + " starts outside the years 1970 to 2095");
    }
    return new Order(start, range.end(), 1, false);
  }

  /** A start before a recording or in one of its holes moves to the footage that comes next. */
  private static Order within(Order asked, @Nullable Spans spans, MediaTime duration, String header)
      throws Refusal {
    MediaTime start = asked.from();
    MediaTime end = asked.until();
    boolean backwards = asked.scale() < 0;
    if (backwards && start != null && end != null && start.isBefore(end)) {
      // Some players give the range in the order of the title.
      start = asked.until();
      end = asked.from();
    }
    MediaTime last = duration.minus(MediaTime.ofMillis(5));
    if (start != null && (backwards ? start.isBefore(MediaTime.ZERO) : !start.isBefore(duration))) {
      throw new Refusal(
          457,
          "the range "
              + header
              + (backwards
                  ? " starts before the title"
                  : " starts at or after the title's end, " + duration + " s"));
    }
    if (start != null) {
      start = backwards ? Collections.min(List.of(start, last)) : start;
      Optional<Spans.Span> hole = spans == null ? Optional.empty() : spans.holeAt(start);
      if (hole.isPresent()) {
        start = backwards ? hole.get().from().minus(MediaTime.ofMillis(50)) : hole.get().to();
      }
      start = Collections.max(List.of(start, MediaTime.ZERO));
      if (end != null && !backwards && !start.isBefore(end)) {
        throw new Refusal(
            457,
            "the range "
                + header
                + (hole.isPresent() ? " has no footage" : " does not end after it starts"));
      }
    }
    boolean open =
        end == null
            || (backwards
                ? !MediaTime.ZERO.isBefore(end)
                : !end.plus(MediaTime.TOLERANCE).isBefore(duration));
    return new Order(start, open ? null : end, asked.scale(), asked.keyFramesOnly());
  }
}
