package org.lamina.adapter.delivery.rtsp.pacing;

import org.jspecify.annotations.Nullable;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.layering.Layering;

/**
 * A block in a viewing's hands.
 *
 * @param fill the fill that it comes from, or null if it comes from disk
 * @param layers how many of its lowest layers it has
 * @param release to be run once, after the last read of a frame
 */
record OpenedBlock(
    BlockFrames footage, @Nullable Long fill, int layers, Runnable release, boolean fromPeer) {
  OpenedBlock(BlockFrames footage, @Nullable Long fill, int layers, Runnable release) {
    this(footage, fill, layers, release, false);
  }

  /** Whether it has every picture that the next block may refer to. */
  boolean allReferences() {
    return layers >= Layering.REFERENCE_LAYERS;
  }
}
