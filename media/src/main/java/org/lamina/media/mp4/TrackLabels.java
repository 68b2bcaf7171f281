package org.lamina.media.mp4;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lamina.media.movie.Languages;
import org.lamina.media.movie.TrackFormat;
import org.lamina.media.sdp.TrackLabel;

/** Reads a track's language, name and rotation. */
final class TrackLabels {
  /** QuickTime's older codes, from 0. */
  private static final List<String> MACINTOSH =
      List.of(
          "en fr de it nl sv es da pt no he ja ar fi el is mt tr hr zh ur hi th ko lt pl hu et lv se fo fa ru zh"
              .split(" ", 0));

  private static final int FIRST_PACKED = 0x400;
  private static final int MAX_NAME = 256;

  private TrackLabels() {}

  static TrackLabel of(TrackBox track, TrackFormat.Kind kind) throws IOException {
    if (kind == TrackFormat.Kind.VIDEO) {
      ByteBuffer matrix = matrix(track);
      double radians = Math.atan2(matrix.getInt(4), matrix.getInt(0));
      return new TrackLabel(
          "", "", isMirrored(track) ? 0 : (int) Math.round(Math.toDegrees(radians)));
    }
    Box name = track.find("name");
    ByteBuffer text =
        track.boxes().head(name, name == null ? 0 : (int) Math.min(MAX_NAME, name.length()));
    return new TrackLabel(language(track), UTF_8.decode(text).toString(), 0);
  }

  static boolean isMirrored(TrackBox track) throws IOException {
    ByteBuffer matrix = matrix(track);
    return (long) matrix.getInt(0) * matrix.getInt(16)
        < (long) matrix.getInt(4) * matrix.getInt(12);
  }

  /** Three rows of three numbers (ISO 14496-12, 8.3.2). */
  private static ByteBuffer matrix(TrackBox track) throws IOException {
    ByteBuffer header = track.boxes().head(track.find("tkhd"), 88);
    return header.slice(header.get(0) == 1 ? 52 : 40, 36);
  }

  private static String language(TrackBox track) throws IOException {
    ByteBuffer header = track.boxes().head(track.find("mdhd"), 34);
    int code = header.getShort(header.get(0) == 1 ? 32 : 20) & 0x7fff;
    if (code < FIRST_PACKED) {
      return code < MACINTOSH.size() ? MACINTOSH.get(code) : "";
    }
    return Languages.tag(
        IntStream.of(10, 5, 0)
            .mapToObj(shift -> Character.toString(0x60 + ((code >> shift) & 0x1f)))
            .collect(Collectors.joining()));
  }
}
