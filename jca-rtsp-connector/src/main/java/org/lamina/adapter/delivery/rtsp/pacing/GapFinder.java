package org.lamina.adapter.delivery.rtsp.pacing;

import org.jspecify.annotations.Nullable;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.time.MediaTime;

/** Finds where a recording has no footage, by the times of its frames in microseconds. */
final class GapFinder {
  /** A time-lapse recording may have its pictures nearly this far apart. */
  static final long UNDECLARED = 10_000_000;

  private static final long DECLARED = 1_000_000;

  /** What is left of a gap: about a picture's time. */
  private static final long LEFT = 40_000;

  private final @Nullable RecordedSpans spans;
  private final boolean recorded;
  private long latest;
  private long floor = Long.MIN_VALUE;

  GapFinder(@Nullable RecordedSpans spans, boolean recorded, long start) {
    this.spans = spans;
    this.recorded = recorded;
    latest = start;
  }

  void saw(long time) {
    latest = Math.max(latest, time);
  }

  /** Whether a gap lies between the frames seen and this one. */
  boolean isBefore(long time) {
    long step = time - latest;
    return recorded
        && step > DECLARED
        && (step > UNDECLARED
            || (spans != null && spans.holeAt(new MediaTime(latest + step / 2)).isPresent()));
  }

  /** Returns the time that is left out. */
  long pass(long time) {
    long skipped = time - latest - LEFT;
    latest = time;
    floor = time - DECLARED / 2;
    return skipped;
  }

  /** Whether a frame is from before a gap that has been passed. */
  boolean isBehind(long time) {
    return time < floor;
  }
}
