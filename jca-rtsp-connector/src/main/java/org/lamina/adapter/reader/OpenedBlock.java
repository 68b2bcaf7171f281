package org.lamina.adapter.reader;

import org.lamina.adapter.api.BlockSource;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.layering.Layering;

/**
 * A block that is held open for one viewing. Its frames may still be arriving: see {@link
 * BlockFrames#whenPast}.
 *
 * @param layers how many of its lowest layers it has
 * @param release to be run once, after the last read of a frame
 */
public record OpenedBlock(BlockFrames frames, BlockSource source, int layers, Runnable release) {
  /** Whether it has every picture that the next block may refer to. */
  public boolean hasAllReferences() {
    return layers >= Layering.REFERENCE_LAYERS;
  }
}
