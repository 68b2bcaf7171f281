package org.lamina.adapter.delivery.rtsp.pacing;

import org.jspecify.annotations.Nullable;
import org.lamina.media.frame.Tracks;
import org.lamina.media.time.MediaTime;

/**
 * What one viewing keeps through all its runs.
 *
 * @param duration null for a source with no end
 * @param wake called, on any thread, when frames that were waited for have come
 */
record PlayoutParts(
    Tracks tracks,
    @Nullable MediaTime duration,
    RtpSender sender,
    BlockSupply supply,
    RateFitter fitting,
    PlayClock clock,
    WaitTimer stopwatch,
    SentBytes odometer,
    Runnable wake) {
  Route route() {
    return sender.route();
  }

  /** Writes the sender's batch, which is from one block. */
  void write(OpenedBlock source) {
    odometer.add(sender.write(), source);
  }
}
