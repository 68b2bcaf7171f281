package org.lamina.media.codec;

import java.nio.ByteBuffer;

/** For any format that Lamina cannot read: every frame is plain, and fingerprinted whole. */
final class OpaqueInspector extends FrameInspector {
  @Override
  public void inspect(ByteBuffer payload) {
    digest(payload, 0, payload.limit());
  }

  @Override
  public boolean knowsPictures() {
    return false;
  }
}
