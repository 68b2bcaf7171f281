package org.lamina.media.timeline;

import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;

/**
 * A frame on its way from its packets to its block.
 *
 * @param mayLead whether it is a kind of picture that can be shown before its key frame
 * @param afterLoss whether packets of its track were lost since the frame before
 */
record ArrivingFrame(Frame frame, boolean mayLead, boolean afterLoss) {
  /** The same at another time, in its track's ticks. */
  ArrivingFrame at(Tracks tracks, long ticks) {
    return new ArrivingFrame(frame.at(tracks.get(frame.track()), ticks), mayLead, afterLoss);
  }

  /** The same so many microseconds later. */
  ArrivingFrame later(Tracks tracks, long micros) {
    return micros == 0 ? this : at(tracks, frame.ticks() + tracks.get(frame.track()).ticks(micros));
  }
}
