package org.lamina.media.sdp;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.lamina.media.Refusal;
import org.lamina.media.rtp.ParameterList;
import org.lamina.media.time.ClockRange;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.NptRange;
import org.lamina.media.title.Validity;

/** Reads a session description (RFC 4566), and mends what devices are known to get wrong. */
final class SdpParser {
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
      List.of(
          "framerate",
          "framesize",
          "x-dimensions",
          "cliprect",
          "lang",
          "ptime",
          "maxptime",
          TrackLabel.ATTRIBUTE,
          TitleNotes.ATTRIBUTE);

  private SdpParser() {}

  static Sdp parse(String text) throws Refusal {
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
    if (tracks.size() > Sdp.MAX_TRACKS) {
      throw new Refusal(
          Refusal.Kind.SOURCE_FAILED,
          "the origin's description has more than " + Sdp.MAX_TRACKS + " tracks");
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
                            .or(() -> attribute(lines, Sdp.CLOCK))
                            .isPresent()),
            Validity.NONE);
    return spans(sections, Sdp.CLOCK)
        .or(() -> duration == null ? spans(sections, "range") : Optional.empty())
        .map(sdp::during)
        .orElse(sdp);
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
        .filter(end -> MediaTime.ZERO.isBefore(end) && !Sdp.MAX_DURATION.isBefore(end))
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
