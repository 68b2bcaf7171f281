package org.lamina.rtsp.timeline;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.media.Frame;
import org.lamina.rtsp.media.Tracks;
import org.lamina.rtsp.payload.Role;

/**
 * Finds where the media after a seek becomes usable. An origin clips what lies before its start to
 * that start's timestamp: the first packet of other tracks, the leading pictures of an open GOP,
 * and at times a whole GOP. None of that is at its true time, so none of it is passed on.
 */
final class Opening implements Consumer<Arrival> {
  /** Frames of other tracks that are kept while no key frame comes. */
  private static final int MAX_HELD = 4096;

  private final Tracks tracks;
  private final Consumer<Frame> opened;
  private final Consumer<Arrival> next;
  private final long clippedUntil;
  private final boolean[] seen;

  /** For each track, whether a dropped frame had a loss to report. */
  private final boolean[] lossOwed;

  private final List<Arrival> key = new ArrayList<>();
  private final Deque<Arrival> others = new ArrayDeque<>();
  private boolean open;

  /**
   * @param clippedUntil no frame later than this, in microseconds, can have been clipped
   * @param opened takes the first usable frame of the lead track, before any frame is passed on
   */
  Opening(Tracks tracks, long clippedUntil, Consumer<Frame> opened, Consumer<Arrival> next) {
    this.tracks = tracks;
    this.opened = opened;
    this.next = next;
    this.clippedUntil = clippedUntil;
    lossOwed = new boolean[tracks.count()];
    seen = new boolean[tracks.count()];
  }

  @Override
  public void accept(Arrival arrival) {
    Frame frame = arrival.frame();
    int track = frame.track();
    boolean clipped = !seen[track] && frame.time() <= clippedUntil;
    boolean afterLoss = arrival.afterLoss() || lossOwed[track];
    seen[track] = true;
    lossOwed[track] = false;
    if (clipped && track != tracks.lead() && tracks.get(track).isAudio()) {
      lossOwed[track] = afterLoss;
    } else {
      route(new Arrival(frame, arrival.mayLead(), afterLoss));
    }
  }

  private void route(Arrival arrival) {
    if (open) {
      next.accept(arrival);
    } else if (arrival.frame().track() == tracks.lead()) {
      lead(arrival);
    } else {
      others.add(arrival);
      if (others.size() > MAX_HELD) {
        others.remove();
      }
    }
  }

  /** Passes on a key frame that nothing has followed. */
  void flush() {
    if (!open && !key.isEmpty()) {
      open = true;
      opened.accept(key.get(0).frame());
      key.forEach(next);
      others.forEach(next);
      key.clear();
      others.clear();
    }
  }

  /** A key frame is good once a picture with a later time follows, and no other with its own. */
  private void lead(Arrival arrival) {
    Frame frame = arrival.frame();
    if (key.isEmpty()) {
      if (tracks.isEntry(frame)) {
        key.add(arrival);
      }
      if (!tracks.keyed()) {
        flush();
      }
    } else if (frame.role() == Role.CONTINUATION) {
      if (frame.time() == key.get(0).frame().time()) {
        key.add(arrival);
      }
    } else if (frame.time() > key.get(0).frame().time() + MediaTime.TOLERANCE.micros()) {
      flush();
      next.accept(arrival);
    } else if (!arrival.mayLead()) {
      key.clear();
      lead(arrival);
    }
  }
}
