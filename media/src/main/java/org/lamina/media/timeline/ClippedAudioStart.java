package org.lamina.media.timeline;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.lamina.media.frame.Tracks;

/**
 * Gives an audio track's first frame after a seek its true time back. An origin clips that frame to
 * the timestamp of the seek, so the frame is held until the next two show the step between frames.
 */
final class ClippedAudioStart {
  /** Longer frames would keep the sound waiting. */
  private static final long MAX_STEP = 200_000;

  private static final int ROUNDING_TICKS = 2;

  private final Tracks tracks;
  private final long clippedUntil;
  private final Consumer<ArrivingFrame> next;
  private final List<ArrivingFrame> held = new ArrayList<>();
  private boolean settled;
  private long missed = Long.MAX_VALUE;

  /**
   * @param clippedUntil no frame later than this, in microseconds, can have been clipped
   */
  ClippedAudioStart(Tracks tracks, long clippedUntil, Consumer<ArrivingFrame> next) {
    this.tracks = tracks;
    this.clippedUntil = clippedUntil;
    this.next = next;
  }

  void accept(ArrivingFrame arrival) {
    settled |= held.isEmpty() && arrival.frame().time() > clippedUntil;
    if (settled) {
      next.accept(arrival);
      return;
    }
    held.add(arrival);
    if (held.size() == 3 || arrival.frame().time() - held.get(0).frame().time() > MAX_STEP) {
      flush();
    }
  }

  /** The time of the last frame that the origin has left out; beyond any if that is unknown. */
  long missed() {
    return missed;
  }

  /** A first frame whose time cannot be told is dropped. */
  void flush() {
    settled = true;
    if (held.isEmpty()) {
      return;
    }
    ArrivingFrame first = held.get(0);
    boolean told = held.size() == 3 && held.stream().noneMatch(ArrivingFrame::afterLoss);
    long step = told ? held.get(2).frame().ticks() - held.get(1).frame().ticks() : 0;
    long ticks = told ? held.get(1).frame().ticks() - step : 0;
    if (step > 0 && ticks <= first.frame().ticks() + ROUNDING_TICKS) {
      missed = tracks.get(first.frame().track()).micros(ticks - step);
      next.accept(
          ticks >= first.frame().ticks() - ROUNDING_TICKS ? first : first.at(tracks, ticks));
    }
    for (int i = 1; i < held.size(); i++) {
      ArrivingFrame arrival = held.get(i);
      next.accept(
          new ArrivingFrame(
              arrival.frame(),
              arrival.mayLead(),
              arrival.afterLoss() || (i == 1 && first.afterLoss())));
    }
    held.clear();
  }
}
