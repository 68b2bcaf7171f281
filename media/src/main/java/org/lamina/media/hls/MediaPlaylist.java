package org.lamina.media.hls;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One rendition's playlist (RFC 8216 section 4.3.3).
 *
 * @param query what follows each file's name in its address
 * @param sequence the first segment's number
 */
public record MediaPlaylist(
    Rendition rendition,
    String query,
    List<Listed> segments,
    int targetSeconds,
    long sequence,
    Type type) {
  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);
  private static final int PIECE_CHARACTERS = 64 << 10;
  private static final int LINE_CHARACTERS = 64;

  /** Whether more segments will be listed. */
  public enum Type {
    WHOLE,
    SLIDING,
    /** A live source that has ended. */
    ENDED
  }

  /** Its text in pieces, each made as it is taken, since a long title's has megabytes. */
  public Stream<String> text() {
    int each = PIECE_CHARACTERS / (LINE_CHARACTERS + query.length());
    return IntStream.rangeClosed(0, Math.max(0, segments.size() - 1) / each)
        .mapToObj(piece -> piece(piece * each, Math.min(segments.size(), (piece + 1) * each)));
  }

  private String piece(int from, int to) {
    var out = new StringBuilder(from == 0 ? head() : "");
    for (int i = from; i < to; i++) {
      Listed segment = segments.get(i);
      Instant clock = segment.clock();
      if (clock != null) {
        out.append(i == 0 ? "" : "#EXT-X-DISCONTINUITY\n")
            .append("#EXT-X-PROGRAM-DATE-TIME:")
            .append(CLOCK.format(clock))
            .append('\n');
      }
      out.append("#EXTINF:")
          .append(BigDecimal.valueOf(segment.micros(), 6).toPlainString())
          .append(",\n");
      out.append(new SegmentName(rendition, segment.from(), segment.to()))
          .append(query)
          .append('\n');
    }
    return out.append(to == segments.size() && type != Type.SLIDING ? "#EXT-X-ENDLIST\n" : "")
        .toString();
  }

  private String head() {
    return "#EXTM3U\n#EXT-X-VERSION:6\n#EXT-X-TARGETDURATION:"
        + targetSeconds
        + "\n#EXT-X-MEDIA-SEQUENCE:"
        + sequence
        + "\n"
        + (type == Type.WHOLE ? "#EXT-X-PLAYLIST-TYPE:VOD\n" : "")
        + (rendition.kind() == Rendition.Kind.KEY_FRAMES ? "#EXT-X-I-FRAMES-ONLY\n" : "")
        + (rendition.kind().isMp4()
            ? "#EXT-X-MAP:URI=\"" + rendition + ".mp4" + query + "\"\n"
            : "");
  }
}
