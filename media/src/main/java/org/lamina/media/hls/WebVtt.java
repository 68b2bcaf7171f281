package org.lamina.media.hls;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.lamina.media.codec.Cue;
import org.lamina.media.fmp4.Content;
import org.lamina.media.frame.Depacketizer;
import org.lamina.media.sdp.Track;

/** Writes a segment of subtitles (RFC 8216 section 3.5). */
final class WebVtt implements SegmentWriter {
  private static final String HEAD =
      "WEBVTT\nX-TIMESTAMP-MAP=MPEGTS:"
          + Fragment.ORIGIN_MICROS * 9 / 100
          + ",LOCAL:00:00:00.000\n\n";

  private final Track track;

  /** A long cue comes again in each slot. */
  private final Set<Cue> written = new HashSet<>();

  private boolean begun;

  WebVtt(Track track) {
    this.track = track;
  }

  @Override
  public List<Content> write(Fragment fragment) {
    var out = new StringBuilder(begun ? "" : HEAD);
    begun = true;
    List<Cue> cues =
        fragment.others().stream()
            .flatMap(List::stream)
            .flatMap(frame -> Depacketizer.units(track, List.of(frame)).stream())
            .flatMap(unit -> Cue.of(unit).stream())
            .toList();
    for (Cue cue : cues) {
      if (written.add(cue)) {
        out.append(clock(cue.start())).append(" --> ").append(clock(cue.end())).append('\n');
        out.append(cue.text().replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"))
            .append("\n\n");
      }
    }
    return out.isEmpty() ? List.of() : List.of(Content.of(out.toString().getBytes(UTF_8)));
  }

  private static String clock(long micros) {
    long millis = micros / 1000;
    return String.format(
        Locale.ROOT,
        "%02d:%02d:%02d.%03d",
        millis / 3_600_000,
        millis / 60_000 % 60,
        millis / 1000 % 60,
        millis % 1000);
  }
}
