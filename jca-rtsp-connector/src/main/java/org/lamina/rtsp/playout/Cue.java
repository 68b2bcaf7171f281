package org.lamina.rtsp.playout;

import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.media.Footage;

/**
 * A block in a viewing's hands.
 *
 * @param fill the fill that it comes from, or null if it comes from disk
 * @param allReferences whether it has every picture that the next block may refer to
 * @param release to be run once, after the last read of a frame
 */
record Cue(Footage footage, @Nullable Long fill, boolean allReferences, Runnable release) {}
