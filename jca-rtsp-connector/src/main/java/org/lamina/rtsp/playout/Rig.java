package org.lamina.rtsp.playout;

import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.media.Tracks;

/**
 * What one viewing keeps through all its runs.
 *
 * @param duration null for a source with no end
 * @param wake called, on any thread, when frames that were waited for have come
 */
record Rig(
    Tracks tracks,
    @Nullable MediaTime duration,
    Sender sender,
    BlockSupply supply,
    Fitting fitting,
    PlayClock clock,
    Stopwatch stopwatch,
    Odometer odometer,
    Runnable wake) {
  Route route() {
    return sender.route();
  }

  /** Writes the sender's batch, which is from one block. */
  void write(Cue source) {
    odometer.add(sender.write(), source);
  }
}
