package org.lamina.media.movie;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.lamina.media.codec.Av1Sequence;
import org.lamina.media.codec.Vp9Header;
import org.lamina.media.file.MediaFile;

/** Reads what the layers of VP9 and AV1 depend on, which only the pictures themselves say. */
final class FirstPictures {
  /** Two rounds of the longest usual pattern of temporal layers. */
  private static final int PICTURES = 16;

  private static final int MAX_SAMPLES = 10_000;
  private static final int HEAD = 256;

  private FirstPictures() {}

  /** For the first track's format line; empty if its format needs none. */
  static String parameters(Container container, MediaFile file) throws IOException {
    return switch (container.tracks().get(0).format().encoding()) {
      case "VP9" -> {
        List<byte[]> frames = heads(container, file, PICTURES);
        String profile =
            frames.isEmpty()
                ? ""
                : "profile-id=" + (((frames.get(0)[0] >> 5) & 1) | ((frames.get(0)[0] >> 3) & 2));
        boolean resilient =
            frames.size() > 1
                && frames.stream()
                    .map(ByteBuffer::wrap)
                    .map(Vp9Header::of)
                    .allMatch(Vp9Header::resilient);
        yield profile + (resilient ? ";" + Vp9Header.RESILIENT + "=1" : "");
      }
      case "AV1" ->
          heads(container, file, 1).stream()
              .filter(obu -> Av1Sequence.of(ByteBuffer.wrap(obu)).isPresent())
              .map(
                  obu ->
                      "profile="
                          + Av1Sequence.of(ByteBuffer.wrap(obu)).orElseThrow().profile()
                          + ";"
                          + Av1Sequence.FIRST
                          + "="
                          + HexFormat.of().formatHex(obu))
              .findFirst()
              .orElse("");
      default -> "";
    };
  }

  /** The first bytes of each part of the first pictures. */
  private static List<byte[]> heads(Container container, MediaFile file, int pictures)
      throws IOException {
    List<byte[]> heads = new ArrayList<>();
    SampleWalk walk = container.walk(file);
    walk.seek(0);
    for (int seen = 0, left = pictures; seen < MAX_SAMPLES && left > 0; seen++) {
      StoredSample sample = walk.next();
      if (sample == null) {
        break;
      }
      if (sample.track() == 0) {
        left--;
        for (var part :
            sample
                .layout()
                .parts(
                    sample.size(),
                    (at, length) -> file.read(sample.offset() + at, length).array())) {
          heads.add(part.head(HEAD));
        }
      }
    }
    return heads;
  }
}
