package org.lamina.media.codec;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.lamina.media.sdp.Track;

/**
 * AV1 in the payloads of {@link Av1Payloads}. A temporal unit is disposable if its frames are in a
 * higher temporal layer, or are kept for no other, which is how some encoders' top layer shows.
 */
final class Av1Inspector extends FrameInspector {
  private static final int KEY_FRAME = 0;
  private static final int INTER_FRAME = 1;

  private final Av1Sequence.@Nullable FrameSyntax described;

  /** Of the unit's own sequence header. */
  private Av1Sequence.@Nullable FrameSyntax own;

  private int temporalLayer;

  Av1Inspector(Track track) {
    described = Av1Sequence.described(track).map(Av1Sequence::frames).orElse(null);
  }

  /** Of a disposable unit. */
  SubLayer subLayer() {
    return new SubLayer(temporalLayer, temporalLayer > 0);
  }

  @Override
  public void inspect(ByteBuffer payload) {
    if (payload.limit() < 2) {
      return;
    }
    if ((payload.get(0) & Av1Payloads.CONTINUES) == 0) {
      ByteBuffer unit = payload.slice(1, payload.limit() - 1);
      Av1Sequence.of(unit).ifPresent(sequence -> own = sequence.frames());
      Obu.of(unit)
          .filter(Obu::opensFrame)
          .ifPresent(obu -> picture(frame(obu, obu.content(unit)), false));
    }
    digest(payload, 1, payload.limit());
  }

  private FrameRole frame(Obu obu, BitReader header) {
    temporalLayer = obu.temporalLayer();
    if (temporalLayer > 0) {
      return FrameRole.DISPOSABLE;
    }
    try {
      boolean showsExisting = header.flag();
      int type = header.read(2);
      if (showsExisting || !header.flag()) {
        return FrameRole.REFERENCE;
      }
      if (type == KEY_FRAME && own != null) {
        // The frames after another sequence header would be misread. This role keeps them in layer
        // 0.
        return described == null || described.equals(own) ? FrameRole.KEY : FrameRole.REFRESH;
      }
      return type == INTER_FRAME && described != null && described.refreshesNothing(header)
          ? FrameRole.DISPOSABLE
          : FrameRole.REFERENCE;
    } catch (IndexOutOfBoundsException cutShort) {
      return FrameRole.REFERENCE;
    }
  }
}
