package org.lamina.media.codec;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.lamina.media.sdp.Track;

/**
 * What a key frame of VP9 or AV1 says of its stream.
 *
 * @param codecs as in RFC 6381
 * @param record the content of a {@code vpcC} box after its version and flags, or of {@code av1C}
 */
public record VideoParameters(int width, int height, String codecs, ByteBuffer record) {
  /**
   * Of a key frame.
   *
   * @throws IllegalArgumentException if the unit is none, or is of another format
   */
  public static VideoParameters of(AccessUnit key) {
    return find(key.track(), key.parts())
        .orElseThrow(() -> new IllegalArgumentException("no key frame of VP9 or AV1"));
  }

  static Optional<VideoParameters> find(Track track, List<byte[]> parts) {
    return switch (track.encoding()) {
      case "VP9" -> parts.stream().findFirst().flatMap(Vp9Header::parameters);
      case "AV1" ->
          parts.stream()
              .flatMap(obu -> Av1Sequence.of(ByteBuffer.wrap(obu)).stream())
              .findFirst()
              .map(Av1Sequence::parameters);
      default -> Optional.empty();
    };
  }

  /** See {@link AccessUnit#configuration}. */
  static List<byte[]> configuration(Track track, List<byte[]> parts) {
    return find(track, parts).stream().map(found -> NalUnits.bytes(found.record, 0)).toList();
  }
}
