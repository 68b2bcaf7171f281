package org.lamina.media.timeline;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.lamina.media.frame.Tracks;
import org.lamina.media.time.Landmark;

/**
 * Holds a fill's frames back until the landmark that it must continue from has come, and then
 * places them so that it stands where it is known to be. If it never comes, the origin has other
 * footage.
 */
abstract sealed class LandmarkSearch implements Consumer<ArrivingFrame>
    permits KeyFrameSearch, GridLineSearch {
  /**
   * How far the search goes past the expected time when the origin's stated position is trusted.
   */
  static final long NEAR = 1_000_000;

  /** How far it goes when that position is not trusted. */
  static final long FAR = 12_000_000;

  /** Frames that came this long before the landmark belong to no block that follows it. */
  private static final long HELD = 5_000_000;

  private static final int MAX_HELD_BYTES = 8 << 20;

  /**
   * Takes the outcome.
   *
   * @param found is told, before any frame is passed on, by how many microseconds they move later
   */
  record Listener(LongConsumer found, Runnable missing, Consumer<ArrivingFrame> frames) {}

  final Tracks tracks;
  final Landmark landmark;
  final boolean trusted;
  private final Listener listener;
  private final Deque<ArrivingFrame> held = new ArrayDeque<>();
  private @Nullable ArrivingFrame leadIn;
  private int heldBytes;
  private boolean found;
  private long shift;

  /**
   * @param trusted whether the frames should come at the landmark's time
   */
  LandmarkSearch(Tracks tracks, Landmark landmark, boolean trusted, Listener listener) {
    this.tracks = tracks;
    this.landmark = landmark;
    this.trusted = trusted;
    this.listener = listener;
  }

  /** Takes a frame of the lead track while the landmark has not been found. */
  abstract void search(ArrivingFrame arrival);

  @Override
  public final void accept(ArrivingFrame arrival) {
    if (found) {
      listener.frames.accept(arrival.later(tracks, shift));
    } else if (arrival.frame().track() == tracks.lead()) {
      search(arrival);
    } else {
      hold(arrival);
    }
  }

  final boolean isFound() {
    return found;
  }

  final void hold(ArrivingFrame arrival) {
    held.add(arrival);
    heldBytes += arrival.frame().length();
    long oldest = arrival.frame().time() - HELD;
    while (!held.isEmpty()
        && (heldBytes > MAX_HELD_BYTES || held.getFirst().frame().time() < oldest)) {
      heldBytes -= held.removeFirst().frame().length();
    }
  }

  /**
   * Of the GOP before a landmark only its key frame is kept, with which the block before the
   * landmark opens.
   */
  final void leadInFrom(ArrivingFrame key) {
    leadIn = key;
    held.removeIf(
        older -> tracks.isPicture(older.frame()) || older.frame().time() < key.frame().time());
    heldBytes = held.stream().mapToInt(arrival -> arrival.frame().length()).sum();
  }

  /**
   * @param arrival the frame that has settled it
   */
  final void settle(long by, ArrivingFrame arrival) {
    found = true;
    shift = by;
    listener.found.accept(by);
    if (leadIn != null) {
      accept(leadIn);
    }
    held.forEach(this);
    held.clear();
    leadIn = null;
    accept(arrival);
  }

  final void giveUp() {
    held.clear();
    heldBytes = 0;
    listener.missing.run();
  }
}
