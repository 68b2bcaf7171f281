package org.lamina.adapter.delivery.rtsp.session;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.delivery.rtsp.pacing.PlayOrder;
import org.lamina.adapter.delivery.rtsp.transport.ReplayStamper;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.media.Refusal;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.time.ClockRange;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.NptRange;

/**
 * The headers of a PLAY, read for one title.
 *
 * @param epoch the clock time of position 0, if the viewer goes by the clock
 * @param onvif whether the viewer wants ONVIF's stamps
 */
record PlayRequest(Headers headers, PlayOrder order, @Nullable Instant epoch, boolean onvif) {
  static final String ONVIF_REPLAY = "onvif-replay";

  /** A source with no end has no npt positions, so there any such range means "now". */
  static PlayRequest read(Headers headers, Tracks tracks, @Nullable MediaTime duration)
      throws Refusal {
    String header = headers.first("Range").flatMap(RangeSpelling::standard).orElse(null);
    List<ClockRange> clock = header == null ? List.of() : ClockRange.parse(header);
    boolean onvif = headers.all("Require").stream().anyMatch(tags -> tags.contains(ONVIF_REPLAY));
    RecordedSpans spans = tracks.spans();
    Instant epoch = spans != null ? spans.epoch() : duration == null ? Instant.EPOCH : null;
    if (onvif && epoch == null) {
      throw new Refusal(
          Refusal.Kind.UNSUPPORTED_OPTION, "the title is no recording with clock times");
    }
    double scale = scale(headers);
    NptRange range;
    if (epoch != null && !clock.isEmpty()) {
      range = positions(clock.get(0), epoch);
    } else if (header == null
        || (duration == null && !header.toLowerCase(Locale.ROOT).contains("clock"))) {
      range = new NptRange(null, null);
    } else {
      range =
          NptRange.parse(header)
              .orElseThrow(
                  () ->
                      new Refusal(
                          Refusal.Kind.OUT_OF_RANGE,
                          "not an npt" + (epoch == null ? "" : " or clock") + " range: " + header));
    }
    boolean intra = headers.first("Frames").orElse("").toLowerCase(Locale.ROOT).startsWith("intra");
    PlayOrder order =
        duration == null
            ? live(range, String.valueOf(header))
            : within(
                PlayOrder.nearest(tracks, range.start(), range.end(), scale, intra),
                spans,
                duration,
                String.valueOf(header));
    return new PlayRequest(headers, order, clock.isEmpty() && !onvif ? null : epoch, onvif);
  }

  /** The answer's headers for a range that is about to be played. */
  Headers answer(NptRange played) {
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

  @Nullable ReplayStamper stamping(Tracks tracks) {
    return onvif && epoch != null
        ? new ReplayStamper(tracks, epoch, headers.decimal("CSeq").orElse(0.0).intValue())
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
                () ->
                    new Refusal(
                        Refusal.Kind.BAD_REQUEST,
                        "Scale is not a number other than 0: " + text.get()));
  }

  private static NptRange positions(ClockRange clock, Instant epoch) {
    Instant end = clock.end();
    return new NptRange(
        ClockRange.positionOf(epoch, clock.start()),
        end == null ? null : ClockRange.positionOf(epoch, end));
  }

  private static PlayOrder live(NptRange range, String header) throws Refusal {
    MediaTime start = range.start();
    if (start != null && (start.micros() < 1_000_000 || start.seconds() > 4e9)) {
      throw outOfRange(header, "starts outside the years 1970 to 2095");
    }
    return new PlayOrder(start, range.end(), 1, false);
  }

  /** A start before a recording or in one of its holes moves to the footage that comes next. */
  private static PlayOrder within(
      PlayOrder asked, @Nullable RecordedSpans spans, MediaTime duration, String header)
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
      throw outOfRange(
          header,
          backwards
              ? "starts before the title"
              : "starts at or after the title's end, " + duration + " s");
    }
    if (start != null) {
      start = backwards ? Collections.min(List.of(start, last)) : start;
      Optional<RecordedSpans.Span> hole = spans == null ? Optional.empty() : spans.holeAt(start);
      if (hole.isPresent()) {
        start = backwards ? hole.get().from().minus(MediaTime.ofMillis(50)) : hole.get().to();
      }
      start = Collections.max(List.of(start, MediaTime.ZERO));
      if (end != null && !backwards && !start.isBefore(end)) {
        throw outOfRange(
            header, hole.isPresent() ? "has no footage" : "does not end after it starts");
      }
    }
    boolean open =
        end == null
            || (backwards
                ? !MediaTime.ZERO.isBefore(end)
                : !end.plus(MediaTime.TOLERANCE).isBefore(duration));
    return new PlayOrder(start, open ? null : end, asked.scale(), asked.keyFramesOnly());
  }

  private static Refusal outOfRange(String header, String fault) {
    return new Refusal(Refusal.Kind.OUT_OF_RANGE, "the range " + header + " " + fault);
  }
}
