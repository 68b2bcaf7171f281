package org.lamina.media.timeline;

import java.util.function.Consumer;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.time.MediaTime;

/**
 * Puts a running fill's times right, from its next key frame on, once its timestamps are known to
 * have run on through a hole. Times are microseconds.
 */
final class HoleCorrection {
  private final Tracks tracks;
  private final Consumer<MediaTime> corrected;
  private long due;
  private long shift;
  private long shiftBefore;

  /** The time that the latest corrected key frame came with. */
  private long from = Long.MIN_VALUE;

  /**
   * @param corrected takes the new time of the first frame that is moved
   */
  HoleCorrection(Tracks tracks, Consumer<MediaTime> corrected) {
    this.tracks = tracks;
    this.corrected = corrected;
  }

  void add(MediaTime hole) {
    due += hole.micros();
  }

  ArrivingFrame apply(ArrivingFrame arrival) {
    Frame frame = arrival.frame();
    if (due != 0 && tracks.isEntry(frame)) {
      shiftBefore = shift;
      shift += due;
      due = 0;
      from = frame.time();
      corrected.accept(new MediaTime(from + shift));
    }
    boolean after = frame.track() == tracks.lead() || frame.time() >= from;
    return arrival.later(tracks, after ? shift : shiftBefore);
  }
}
