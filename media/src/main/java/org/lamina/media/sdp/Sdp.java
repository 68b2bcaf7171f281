package org.lamina.media.sdp;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lamina.media.Refusal;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Description;
import org.lamina.media.title.Validity;

/**
 * A session description, cut down to the RTP tracks that an origin plays.
 *
 * @param control the session's control attribute, or empty
 * @param duration null unless a range has an end
 * @param spans null unless it is a recording that is played by the clock
 * @param onvif whether its origin stamps frames as ONVIF does. Another node must be asked to, since
 *     its timestamps run on over gaps
 */
public record Sdp(
    List<Track> tracks,
    String control,
    @Nullable MediaTime duration,
    @Nullable RecordedSpans spans,
    boolean onvif,
    Validity validity) {
  public static final int MAX_TRACKS = 16;

  /** Cameras give a huge duration for none. Anything longer counts as having no end. */
  static final MediaTime MAX_DURATION = MediaTime.ofSeconds(31 * 86_400);

  /**
   * Players disagree on a second range line, so viewers are told the clock times under this name.
   */
  static final String CLOCK = "x-lamina-clock";

  /** Keeps the parsed descriptions within some megabytes. */
  static final int PARSED_CHARACTERS = 256 << 10;

  /** Descriptions by their text: every viewing needs its title's twice. */
  private static final Cache<String, Sdp> PARSED =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(PARSED_CHARACTERS)
          .weigher((String text, Sdp sdp) -> text.length())
          .build();

  /** Reads an origin's description, however sloppy. */
  public static Sdp parse(String text) throws Refusal {
    return SdpParser.parse(text);
  }

  /** Reads what {@link #description} made. */
  public static Sdp of(Description description) throws Refusal {
    Sdp sdp = PARSED.getIfPresent(description.media());
    if (sdp == null) {
      sdp = parse(description.media());
      PARSED.put(description.media(), sdp);
    }
    return sdp;
  }

  /** The same as a recording with these times, unless they are too long for a title. */
  public Sdp during(RecordedSpans times) {
    return MAX_DURATION.isBefore(times.duration())
        ? this
        : new Sdp(tracks, control, times.duration(), times, onvif, validity);
  }

  /** The same with a duration, unless that is too long for a title. */
  public Sdp lasting(MediaTime length) {
    return MAX_DURATION.isBefore(length)
        ? this
        : new Sdp(tracks, control, length, null, onvif, validity);
  }

  /**
   * The same with each clock rate that an RFC fixes. A stored description keeps the rate of its
   * blocks.
   */
  public Sdp withStandardClocks() {
    return new Sdp(
        tracks.stream().map(ClockRates::standard).toList(),
        control,
        duration,
        spans,
        onvif,
        validity);
  }

  public Sdp valid(Validity stated) {

    return new Sdp(tracks, control, duration, spans, onvif, stated);
  }

  public Description description() {
    return new Description(
        clockLine() + tracks.stream().map(Track::section).collect(Collectors.joining()),
        duration,
        validity);
  }

  /** The attribute that states the clock times of a recording; empty for other titles. */
  String clockLine() {
    return spans == null ? "" : "a=" + CLOCK + ":" + spans + "\r\n";
  }
}
