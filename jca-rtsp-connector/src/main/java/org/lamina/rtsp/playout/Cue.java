package org.lamina.rtsp.playout;

import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.media.Footage;
import org.lamina.rtsp.media.Layering;

/**
 * A block in a viewing's hands.
 *
 * @param fill the fill that it comes from, or null if it comes from disk
 * @param layers how many of its lowest layers it has
 * @param release to be run once, after the last read of a frame
 */
record Cue(Footage footage, @Nullable Long fill, int layers, Runnable release, boolean fromPeer) {
  Cue(Footage footage, @Nullable Long fill, int layers, Runnable release) {
    this(footage, fill, layers, release, false);
  }

  /** Whether it has every picture that the next block may refer to. */
  boolean allReferences() {
    return layers >= Layering.REFERENCE_LAYERS;
  }
}
