package org.lamina.media.timeline;

import org.jspecify.annotations.Nullable;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/** Looks for the frames before a line of the grid by their {@link LineFingerprints marks}. */
final class GridLineSearch extends LandmarkSearch {
  private static final long TOLERANCE = MediaTime.TOLERANCE.micros();

  private final LineFingerprints fingerprints;
  private final long line;
  private @Nullable Frame previous;

  /** The microseconds to add, if the frames with the line's marks have come at another time. */
  private @Nullable Long shift;

  GridLineSearch(Tracks tracks, Landmark landmark, boolean trusted, Listener listener) {
    super(tracks, landmark, trusted, listener);
    fingerprints = new LineFingerprints(tracks);
    line = landmark.time().micros();
  }

  @Override
  void search(ArrivingFrame arrival) {
    Frame frame = arrival.frame();
    if (arrival.afterLoss()) {
      fingerprints.lost();
    }
    if (!fingerprints.counts(frame) && frame.time() <= line + FAR) {
      hold(arrival);
    } else if (tracks.get(tracks.lead()).isAudio()) {
      searchSound(arrival);
    } else {
      searchPictures(arrival);
    }
    fingerprints.add(frame);
  }

  private void searchSound(ArrivingFrame arrival) {
    long time = arrival.frame().time();
    if (time < line) {
      hold(arrival);
    } else if (landmark.matches(new Landmark(landmark.time(), fingerprints.at(line, time)))) {
      settle(0, arrival);
    } else {
      giveUp();
    }
  }

  /** An origin that sends no frame from before the line cannot be checked. */
  private void searchPictures(ArrivingFrame arrival) {
    long time = arrival.frame().time();
    Frame before = previous;
    previous = arrival.frame();
    int marks = fingerprints.at(line, time);
    boolean follows =
        before != null
            && (marks & 0xffff) == (landmark.fingerprint() & 0xffff)
            && (marks == landmark.fingerprint()
                || marks >>> 16 == 0
                || landmark.fingerprint() >>> 16 == 0);
    boolean across =
        time > line - TOLERANCE && (before == null || before.time() < line + TOLERANCE);
    if (follows && !across) {
      shift = line + TOLERANCE + TOLERANCE / 2 - time;
    }
    if (across && (follows || before == null)) {
      settle(0, arrival);
    } else if (shift != null && time >= line + TOLERANCE) {
      settle(shift, arrival);
    } else if (time > line + (trusted ? 2 * NEAR : FAR)) {
      giveUp();
    } else {
      hold(arrival);
    }
  }
}
