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
  private final boolean[] seen;
  private final List<Arrival> key = new ArrayList<>();
  private final Deque<Arrival> others = new ArrayDeque<>();
  private boolean open;

  /**
   * @param opened takes the first usable frame of the lead track, before any frame is passed on
   */
  Opening(Tracks tracks, Consumer<Frame> opened, Consumer<Arrival> next) {
    this.tracks = tracks;
    this.opened = opened;
    this.next = next;
    seen = new boolean[tracks.count()];
  }

  @Override
  public void accept(Arrival arrival) {
    int track = arrival.frame().track();
    boolean first = !seen[track];
    seen[track] = true;
    if (first && track != tracks.lead() && tracks.get(track).isAudio()) {
      return;
    }
    if (open) {
      next.accept(arrival);
    } else if (track == tracks.lead()) {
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
