package org.lamina.rtsp.timeline;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.media.Frame;
import org.lamina.rtsp.media.Tracks;
import org.lamina.rtsp.sdp.Track;

/**
 * Holds a fill's frames back until the key frame that it must continue from has come, and then
 * places them so that this frame stands where it is known to be. If that frame never comes, the
 * origin has other footage.
 */
final class Anchor implements Consumer<Arrival> {
  /** How far the search goes around the expected time when the origin's word seems good. */
  private static final long NEAR = 1_000_000;

  /** The same when it does not: the longest GOP that such an origin may hide. */
  private static final long FAR = 12_000_000;

  /** Closer than any two key frames of a still scene, which can have one print. */
  private static final long EARLY = 100_000;

  private final Tracks tracks;
  private final Landmark landmark;
  private final boolean trusted;
  private final Confidence confidence;
  private final Consumer<Arrival> next;
  private final Runnable missing;
  private final List<Arrival> held = new ArrayList<>();
  private boolean found;
  private long shift;

  Anchor(
      Tracks tracks,
      Landmark landmark,
      Claim claim,
      Confidence confidence,
      Consumer<Arrival> next,
      Runnable missing) {
    this.tracks = tracks;
    this.landmark = landmark;
    this.trusted = claim.isStated() && !claim.mayEcho();
    this.confidence = confidence;
    this.next = next;
    this.missing = missing;
  }

  @Override
  public void accept(Arrival arrival) {
    if (found) {
      pass(arrival);
      return;
    }
    Frame frame = arrival.frame();
    long late = frame.time() - landmark.time().micros();
    if (tracks.isPicture(frame)
        && frame.print() == landmark.print()
        && late >= -(trusted ? EARLY : FAR)) {
      settle(late);
      held.forEach(this::pass);
      held.clear();
      pass(arrival);
    } else if (tracks.isPicture(frame) && late > (trusted ? NEAR : FAR)) {
      held.clear();
      missing.run();
    } else {
      if (tracks.isEntry(frame) && late < -EARLY) {
        held.removeIf(
            older -> tracks.isPicture(older.frame()) || older.frame().time() < frame.time());
      }
      held.add(arrival);
    }
  }

  boolean isFound() {
    return found;
  }

  /** An origin that is wrong about its video's position says nothing sure of its other tracks. */
  private void settle(long late) {
    found = true;
    shift = Math.abs(late) <= MediaTime.TOLERANCE.micros() / 2 ? 0 : -late;
    if (shift == 0 || tracks.count() == 1) {
      confidence.prove();
    } else {
      confidence.lose();
    }
  }

  private void pass(Arrival arrival) {
    Frame frame = arrival.frame();
    Track track = tracks.get(frame.track());
    next.accept(
        shift == 0
            ? arrival
            : new Arrival(
                frame.at(track, frame.ticks() + track.ticks(shift)),
                arrival.mayLead(),
                arrival.afterLoss()));
  }
}
