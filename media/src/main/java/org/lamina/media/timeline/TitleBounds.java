package org.lamina.media.timeline;

import org.jspecify.annotations.Nullable;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.time.MediaTime;

/** Where a title's footage ends, and where a recording has none. */
final class TitleBounds {
  /** Durations are often rounded; media further past the end than this is not the title's. */
  static final long OVERRUN = 1_000_000;

  /** Recorders round the edges of their spans. */
  static final long EDGE = 1_500_000;

  /** No GOP is longer: a frame further before the requested time is other footage. */
  static final long LONGEST_GOP = 65_000_000;

  private final Tracks tracks;
  private final @Nullable MediaTime duration;
  private boolean leadEnded;

  TitleBounds(Tracks tracks, @Nullable MediaTime duration) {
    this.tracks = tracks;
    this.duration = duration;
  }

  boolean isOverrun(Frame frame) {
    return duration != null && frame.time() > duration.micros() + OVERRUN;
  }

  /** A recording's end is exact. After the first picture beyond it, none would decode. */
  boolean isBeyondARecording(Frame frame) {
    if (tracks.spans() == null || duration == null) {
      return false;
    }
    boolean beyond = frame.time() + MediaTime.TOLERANCE.micros() >= duration.micros();
    leadEnded |= beyond && frame.track() == tracks.lead();
    return frame.track() == tracks.lead() ? leadEnded : beyond;
  }

  /**
   * Whether a time is just inside a hole, where it is too soon to tell a rounded edge from
   * timestamps that run on. A block that ended here might hold footage from after the hole.
   */
  static boolean isAtAnEdge(Tracks tracks, long micros) {
    RecordedSpans spans = tracks.spans();
    MediaTime time = new MediaTime(micros);
    return spans != null
        && spans.holeAt(time).filter(hole -> micros <= hole.from().micros() + EDGE).isPresent();
  }

  /**
   * Whether a frame that says when it was recorded is of another time than was asked for.
   *
   * @param begun whether an earlier frame has been of the right time
   */
  boolean isOtherFootage(long micros, MediaTime asked, boolean begun) {
    return micros < asked.micros() - LONGEST_GOP
        || (!begun && duration != null && micros > duration.micros() + OVERRUN);
  }
}
