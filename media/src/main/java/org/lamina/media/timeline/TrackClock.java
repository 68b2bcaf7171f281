package org.lamina.media.timeline;

import java.util.OptionalLong;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.Track;

/** Turns one track's 32-bit RTP timestamps into ticks on the title's timeline. */
final class TrackClock {
  private final Track track;
  private final int index;
  private final PlayClaim claim;

  private final Runnable distrust;
  private boolean started;
  private int lastTimestamp;
  private long lastTicks;

  TrackClock(Tracks tracks, int index, PlayClaim claim, PlacementConfidence confidence) {
    this.index = index;
    this.claim = claim;
    track = tracks.get(index);
    // A known frame can still place a lone track, but says nothing of the others.
    distrust =
        tracks.count() == 1
            ? confidence::doubt
            : tracks.setsThePace(index) ? confidence::lose : () -> {};
  }

  /**
   * @param present how far the fill has come on any track, in microseconds
   */
  long ticks(int timestamp, boolean afterLoss, long present) {
    lastTicks =
        started ? lastTicks + (timestamp - lastTimestamp) : first(timestamp, afterLoss, present);
    lastTimestamp = timestamp;
    started = true;
    return lastTicks;
  }

  private long first(int timestamp, boolean afterLoss, long present) {
    OptionalLong announced = claim.firstTicks(index, track, timestamp, present);
    if (announced.isEmpty() || (afterLoss && claim.mayCountFromZero(index, track, timestamp))) {
      distrust.run();
    }
    return announced.orElse(track.ticks(present));
  }
}
