package org.lamina.media.codec;

import java.nio.ByteBuffer;
import org.lamina.media.sdp.Track;

/** VP9 in the payloads of {@link Vp9Payloads}. The first frame of a superframe decides. */
final class Vp9Inspector extends FrameInspector {
  private final boolean resilient;

  Vp9Inspector(Track track) {
    resilient = track.parameters().containsKey(Vp9Header.RESILIENT);
  }

  @Override
  public void inspect(ByteBuffer payload) {
    if (payload.limit() < 2) {
      return;
    }
    if ((payload.get(0) & Vp9Payloads.BEGINS) != 0) {
      Vp9Header header = Vp9Header.of(payload.slice(1, payload.limit() - 1));
      boolean disposable = resilient && header.unreferenced();
      picture(
          header.key() ? FrameRole.KEY : disposable ? FrameRole.DISPOSABLE : FrameRole.REFERENCE,
          false);
    }
    digest(payload, 1, payload.limit());
  }
}
