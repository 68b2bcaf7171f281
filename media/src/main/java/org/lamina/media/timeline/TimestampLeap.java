package org.lamina.media.timeline;

import org.lamina.media.time.MediaTime;

/**
 * A step in a track's timestamps that may have passed over footage, or a step back.
 *
 * @param before the fingerprint of the track's frame before the step
 * @param after that of the frame after it
 */
public record TimestampLeap(
    int track, int before, int after, MediaTime from, MediaTime to, Kind kind) {
  /** What speaks for a leap. */
  public enum Kind {
    /** It is too long for frames that were only bunched on the way. */
    LONG,
    /** It breaks the track's cadence, and real time did not cover it. */
    SHORT,
    /** It breaks the cadence, but took its time, as a picture that a camera dropped does. */
    WAITED_OUT
  }
}
