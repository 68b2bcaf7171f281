package org.lamina.media.codec;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;

/**
 * A picture's place among the temporal sub-layers. Pictures refer only to their own and lower ones
 * (H.265 section 7.4.2.2); formats without sub-layers have everything at level 0.
 *
 * @param referencedWithin whether pictures of its own level may refer to it; higher ones always may
 */
public record SubLayer(int level, boolean referencedWithin) {
  /** From a picture's RTP payloads. If no slice is found, everything may depend on it. */
  public static SubLayer ofH265(List<ByteBuffer> payloads) {
    H265Inspector inspector = new H265Inspector();
    for (int i = 0; i < payloads.size() && inspector.subLayer() == null; i++) {
      inspector.inspect(payloads.get(i));
    }
    return Objects.requireNonNullElse(inspector.subLayer(), new SubLayer(0, true));
  }
}
