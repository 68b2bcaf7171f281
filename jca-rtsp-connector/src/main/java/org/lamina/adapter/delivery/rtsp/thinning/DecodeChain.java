package org.lamina.adapter.delivery.rtsp.thinning;

import org.lamina.media.codec.FrameRole;
import org.lamina.media.codec.SubLayer;
import org.lamina.media.frame.Frame;
import org.lamina.media.sdp.Track;

/**
 * Knows which pictures can still be decoded after others have been left out. It overrides any
 * selection, so that no plan or estimate can damage a picture.
 */
final class DecodeChain {
  private static final int INTACT = Integer.MAX_VALUE;

  private final Track video;
  private final boolean subLayered;

  /** The lowest temporal sub-layer that lacks a picture which it may refer to. */
  private int broken = INTACT;

  /** The same for the GOP's leading pictures, which refer to the GOP before as well. */
  private int brokenLeading = INTACT;

  DecodeChain(Track video) {
    this.video = video;
    subLayered = SubLayer.areIn(video);
  }

  void keyFrame(boolean sent) {
    brokenLeading = sent ? broken : 0;
    broken = sent ? INTACT : 0;
  }

  boolean allows(Frame picture, boolean leading) {
    int limit = leading ? brokenLeading : broken;
    return limit == INTACT || subLayer(picture).level() < limit;
  }

  void dropped(Frame picture, boolean leading) {
    SubLayer place = subLayer(picture);
    int needy = place.level() + (place.referencedWithin() ? 0 : 1);
    if (leading) {
      brokenLeading = Math.min(brokenLeading, needy);
    } else {
      broken = Math.min(broken, needy);
    }
  }

  private SubLayer subLayer(Frame picture) {
    return subLayered && picture.role() == FrameRole.DISPOSABLE
        ? SubLayer.ofDisposable(video, picture.packets())
        : new SubLayer(0, picture.role() != FrameRole.DISPOSABLE);
  }
}
