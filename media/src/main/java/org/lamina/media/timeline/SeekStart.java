package org.lamina.media.timeline;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.time.MediaTime;

/**
 * Finds where the media after a seek becomes usable. An origin clips what lies before its start to
 * that start's timestamp: the first packet of other tracks, the leading pictures of an open GOP,
 * and at times a whole GOP. None of that is at its true time, so none of it is passed on as it
 * came.
 */
final class SeekStart implements Consumer<ArrivingFrame> {
  /** Frames of other tracks that are kept while no key frame comes. */
  private static final int MAX_HELD = 4096;

  /**
   * A frame that an origin leaves out may be this near the key frame, and be in the block before.
   */
  private static final long ROUNDING = 1000;

  private final Tracks tracks;
  private final Consumer<Frame> opened;
  private final Consumer<ArrivingFrame> next;
  private final Map<Integer, ClippedAudioStart> sounds = new HashMap<>();
  private final List<ArrivingFrame> key = new ArrayList<>();
  private final Deque<ArrivingFrame> others = new ArrayDeque<>();
  private @Nullable Frame first;

  /** Whether the first key frame's GOP may lack pictures. */
  private boolean clipped;

  /**
   * @param clippedUntil no frame later than this, in microseconds, can have been clipped
   * @param opened takes the first usable frame of the lead track, before any frame is passed on
   */
  SeekStart(
      Tracks tracks, long clippedUntil, Consumer<Frame> opened, Consumer<ArrivingFrame> next) {
    this.tracks = tracks;
    this.opened = opened;
    this.next = next;
    IntStream.range(0, tracks.count())
        .filter(track -> track != tracks.lead() && tracks.get(track).isAudio())
        .forEach(
            track -> sounds.put(track, new ClippedAudioStart(tracks, clippedUntil, this::route)));
  }

  @Override
  public void accept(ArrivingFrame arrival) {
    ClippedAudioStart sound = sounds.get(arrival.frame().track());
    if (sound == null) {
      route(arrival);
    } else {
      sound.accept(arrival);
    }
  }

  /**
   * Whether nothing is missing from the first key frame on: no leading picture, and no other
   * track's frame.
   */
  boolean isWhole() {
    Frame start = first;
    return start != null
        && start.role() == FrameRole.KEY
        && !clipped
        && IntStream.range(0, tracks.count())
            .filter(track -> track != tracks.lead() && tracks.isSteady(track))
            .mapToObj(sounds::get)
            .allMatch(sound -> sound != null && sound.missed() < start.time() - ROUNDING);
  }

  /** Whether a key frame waits for the picture after it. */
  boolean isWaiting() {
    return !key.isEmpty();
  }

  /** Passes on a key frame that nothing has followed. */
  void open() {
    if (first == null && !key.isEmpty()) {
      first = key.get(0).frame();
      opened.accept(first);
      key.forEach(next);
      others.forEach(next);
      key.clear();
      others.clear();
    }
  }

  /** Passes on every frame that is held. */
  void finish() {
    sounds.values().forEach(ClippedAudioStart::flush);
    open();
  }

  private void route(ArrivingFrame arrival) {
    if (first != null) {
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

  /** A key frame is good once a picture with a later time follows, and no other with its own. */
  private void lead(ArrivingFrame arrival) {
    Frame frame = arrival.frame();
    if (key.isEmpty()) {
      if (tracks.isEntry(frame)) {
        key.add(arrival);
        clipped = false;
      }
      if (!tracks.keyed()) {
        open();
      }
    } else if (frame.role() == FrameRole.CONTINUATION) {
      if (frame.time() == key.get(0).frame().time()) {
        key.add(arrival);
      }
    } else if (frame.time() > key.get(0).frame().time() + MediaTime.TOLERANCE.micros()) {
      open();
      next.accept(arrival);
    } else if (arrival.mayLead()) {
      clipped = true;
    } else {
      key.clear();
      lead(arrival);
    }
  }
}
