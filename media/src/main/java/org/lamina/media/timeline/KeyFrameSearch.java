package org.lamina.media.timeline;

import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/** Looks for a key frame by its fingerprint. */
final class KeyFrameSearch extends LandmarkSearch {
  /**
   * How early the key frame may come, in microseconds. Key frames of a still scene can share a
   * fingerprint, and are further apart than this.
   */
  private static final long EARLY = 100_000;

  /**
   * An origin that hides where it starts starts a GOP early, so the frame is its second key frame.
   */
  private static final int LEAD_IN_KEYS = 2;

  private int keys;

  KeyFrameSearch(Tracks tracks, Landmark landmark, boolean trusted, Listener listener) {
    super(tracks, landmark, trusted, listener);
  }

  @Override
  void search(ArrivingFrame arrival) {
    Frame frame = arrival.frame();
    long late = frame.time() - landmark.time().micros();
    boolean entry = tracks.isEntry(frame);
    keys += entry ? 1 : 0;
    if (frame.fingerprint() == landmark.fingerprint() && late >= -(trusted ? EARLY : FAR)) {
      settle(Math.abs(late) <= MediaTime.TOLERANCE.micros() / 2 ? 0 : -late, arrival);
    } else if (trusted
        ? late > NEAR
        : late > FAR && (keys >= LEAD_IN_KEYS || late > TitleBounds.LONGEST_GOP)) {
      giveUp();
    } else if (entry && (late < -EARLY || !trusted)) {
      leadInFrom(arrival);
    } else if (entry) {
      hold(arrival);
    }
  }
}
