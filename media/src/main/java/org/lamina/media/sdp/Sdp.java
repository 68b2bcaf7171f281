package org.lamina.media.sdp;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.Refusal;
import org.lamina.media.rtp.ParameterList;
import org.lamina.media.time.ClockRange;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.NptRange;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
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
  private static final MediaTime MAX_DURATION = MediaTime.ofSeconds(31 * 86_400);

  /**
   * Players disagree on a second range line, so viewers are told the clock times under this name.
   */
  private static final String CLOCK = "x-lamina-clock";

  private static final Pattern CONTROL = Pattern.compile("\\p{Cntrl}");
  private static final Pattern MEDIA =
      Pattern.compile(
          "m=(\\w+)\\s+\\S+\\s+(?:TCP/)?RTP/AVPF?(?:/TCP|/UDP)?\\s+(\\d{1,3})(?:\\s.*)?",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern RTPMAP =
      Pattern.compile("([^/\\s]+)\\s*/\\s*([1-9]\\d{0,7})(?:\\D.*)?");

  private static final Pattern WITHOUT_RATE = Pattern.compile("([^/\\s]++)\\s*+(?:/\\s*+0*+)?");
  private static final int LAST_STATIC = 34;

  /** Attributes that say something of the media, whoever sends it. */
  private static final List<String> DESCRIPTIVE =
      List.of("framerate", "framesize", "x-dimensions", "cliprect", "lang", "ptime", "maxptime");

  private static final ParsedDescriptions RECENT = new ParsedDescriptions();

  public Sdp(List<Track> tracks, String control, @Nullable MediaTime duration) {
    this(tracks, control, duration, null, false, Validity.NONE);
  }

  public static Sdp parse(String text) throws Refusal {
    List<List<String>> sections = sections(text);
    List<Track> tracks = new ArrayList<>();
    for (List<String> section : sections.subList(1, sections.size())) {
      Matcher media = MEDIA.matcher(section.get(0));
      if (media.matches()) {
        tracks.add(
            track(
                media.group(1).toLowerCase(Locale.ROOT),
                Integer.parseInt(media.group(2)),
                section));
      }
    }
    if (tracks.isEmpty()) {
      throw new Refusal(
          Refusal.Kind.SOURCE_FAILED, "the origin's description has no RTP/AVP track");
    }
    if (tracks.size() > MAX_TRACKS) {
      throw new Refusal(
          Refusal.Kind.SOURCE_FAILED,
          "the origin's description has more than " + MAX_TRACKS + " tracks");
    }
    MediaTime duration =
        end(sections.get(0))
            .or(
                () ->
                    sections.stream().flatMap(s -> end(s).stream()).max(Comparator.naturalOrder()))
            .orElse(null);
    Sdp sdp =
        new Sdp(
            List.copyOf(tracks),
            attribute(sections.get(0), "control").orElse(""),
            duration,
            null,
            sections.stream()
                .anyMatch(
                    lines ->
                        attribute(lines, "x-onvif-track")
                            .or(() -> attribute(lines, CLOCK))
                            .isPresent()),
            Validity.NONE);
    return spans(sections, CLOCK)
        .or(() -> duration == null ? spans(sections, "range") : Optional.empty())
        .map(sdp::during)
        .orElse(sdp);
  }

  /** Reads what {@link #description} made. */
  public static Sdp of(Description description) throws Refusal {
    return RECENT.parse(description.media());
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

  /** The tracks of a description that {@link #description} made. */
  public static List<Track> tracksOf(Description description) throws Refusal {
    return of(description).tracks();
  }

  public Description description() {
    return new Description(
        clockLine() + tracks.stream().map(Track::section).collect(Collectors.joining()),
        duration,
        validity);
  }

  /**
   * What viewers are told. A track's control URL is the title's with {@code /trackID=n} after the
   * path. Players disagree on how a relative one joins a query, so with a query it is given whole.
   *
   * @param url by which the viewer asked for the title
   */
  public static String offer(Title title, String url, RetransmissionOffer repair) throws Refusal {
    String[] parts = url.split("(?=\\?)", 2);
    boolean query = parts.length > 1;
    MediaTime duration = title.description().duration();
    Sdp described = of(title.description());
    String nowhere = url.contains("://[") ? "IN IP6 ::" : "IN IP4 0.0.0.0";
    StringBuilder sdp =
        new StringBuilder("v=0\r\no=- ")
            .append(title.edition().getLeastSignificantBits() >>> 2)
            .append(" 1 " + nowhere + "\r\ns=Lamina\r\nc=" + nowhere + "\r\nt=0 0\r\na=control:")
            .append(query ? url : "*")
            .append("\r\na=range:")
            .append(new NptRange(duration == null ? null : MediaTime.ZERO, duration))
            .append("\r\n")
            .append(described.clockLine());
    List<Track> tracks = described.tracks();
    for (int i = 0; i < tracks.size(); i++) {
      sdp.append(repair.section(tracks, i))
          .append("a=control:")
          .append(query ? parts[0] + "/trackID=" + i + parts[1] : "trackID=" + i)
          .append("\r\n");
    }
    return sdp.toString();
  }

  /** What any player can be told. */
  public static String offer(Title title, String url) throws Refusal {
    return offer(title, url, RetransmissionOffer.REPEAT);
  }

  /** The session's lines first, then each media section's. */
  private static List<List<String>> sections(String text) {
    List<List<String>> sections = new ArrayList<>();
    sections.add(new ArrayList<>());
    for (String line : text.lines().map(l -> CONTROL.matcher(l).replaceAll(" ").strip()).toList()) {
      if (line.startsWith("m=")) {
        sections.add(new ArrayList<>());
      }
      sections.get(sections.size() - 1).add(line);
    }
    return sections;
  }

  private static Track track(String kind, int payloadType, List<String> lines) {
    int mapped = mappedType(lines, payloadType);
    Optional<String> rtpmap =
        forPayload(lines, "rtpmap", mapped)
            .map(value -> withRate(value, kind, payloadType))
            .filter(RTPMAP.asMatchPredicate());
    Optional<String> fmtp =
        forPayload(lines, "fmtp", payloadType).or(() -> forPayload(lines, "fmtp", mapped));
    StringBuilder section = new StringBuilder("m=" + kind + " 0 RTP/AVP " + payloadType + "\r\n");
    rtpmap.ifPresent(value -> section.append("a=rtpmap:" + payloadType + " " + value + "\r\n"));
    fmtp.ifPresent(value -> section.append("a=fmtp:" + payloadType + " " + value + "\r\n"));
    for (String name : DESCRIPTIVE) {
      attribute(lines, name).ifPresent(value -> section.append("a=" + name + ":" + value + "\r\n"));
    }
    MatchResult format =
        RTPMAP
            .matcher(rtpmap.orElse(StaticPayloads.rtpmap(payloadType, kind)))
            .results()
            .findFirst()
            .orElseThrow();
    return new Track(
        kind,
        format.group(1).toUpperCase(Locale.ROOT),
        Integer.parseInt(format.group(2)),
        ParameterList.parse(fmtp.orElse("")),
        attribute(lines, "control").orElse(""),
        section.toString());
  }

  /** Some devices give a dynamic type's format under another number than the media line has. */
  private static int mappedType(List<String> lines, int payloadType) {
    if (payloadType <= LAST_STATIC || forPayload(lines, "rtpmap", payloadType).isPresent()) {
      return payloadType;
    }
    return attribute(lines, "rtpmap")
        .filter(value -> value.matches("\\d{1,3} .*"))
        .map(value -> Integer.valueOf(value.substring(0, value.indexOf(' '))))
        .orElse(payloadType);
  }

  /** A static type needs no rate, and no name either. */
  private static String withRate(String rtpmap, String kind, int payloadType) {
    Matcher name = WITHOUT_RATE.matcher(rtpmap);
    return name.matches() && payloadType > LAST_STATIC
        ? name.group(1) + "/" + ClockRates.usual(name.group(1), kind)
        : rtpmap;
  }

  private static Optional<MediaTime> end(List<String> lines) {
    return attributes(lines, "range")
        .flatMap(range -> NptRange.parse(range).map(NptRange::end).stream())
        .filter(end -> MediaTime.ZERO.isBefore(end) && !MAX_DURATION.isBefore(end))
        .findFirst();
  }

  /** The session's, or else those of the first track that has any. */
  private static Optional<RecordedSpans> spans(List<List<String>> sections, String name) {
    return sections.stream()
        .flatMap(
            lines ->
                RecordedSpans.of(
                    attributes(lines, name)
                        .flatMap(range -> ClockRange.parse(range).stream())
                        .toList())
                    .stream())
        .findFirst();
  }

  private String clockLine() {
    return spans == null ? "" : "a=" + CLOCK + ":" + spans + "\r\n";
  }

  private static Optional<String> forPayload(List<String> lines, String name, int payloadType) {
    String prefix = payloadType + " ";
    return attributes(lines, name)
        .filter(value -> value.startsWith(prefix))
        .map(value -> value.substring(prefix.length()).strip())
        .findFirst();
  }

  private static Optional<String> attribute(List<String> lines, String name) {
    return attributes(lines, name).findFirst();
  }

  private static Stream<String> attributes(List<String> lines, String name) {
    String prefix = "a=" + name + ":";
    return lines.stream()
        .filter(line -> line.regionMatches(true, 0, prefix, 0, prefix.length()))
        .map(line -> line.substring(prefix.length()).strip());
  }
}
