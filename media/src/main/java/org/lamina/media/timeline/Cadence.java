package org.lamina.media.timeline;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.Frame;

/**
 * The steps between one track's latest frames, in the order of their times. Pictures may come in
 * another order, so a step is settled only when a frame beyond all before it has come. Times are
 * microseconds.
 */
final class Cadence {
  private static final int FRAMES = 33;

  /** With fewer steps, none is known to be usual. */
  private static final int MIN_STEPS = 6;

  /** One missing frame doubles a step. */
  private static final double GAP = 1.75;

  private static final long NEVER = Long.MIN_VALUE / 2;

  /**
   * A frame as it came.
   *
   * @param nanos when it came
   */
  record Beat(long time, int fingerprint, long nanos) {}

  /**
   * A step with room for another frame.
   *
   * @param missing by how much it is longer than usual
   */
  record Gap(Beat before, Beat after, long missing) {
    /** Whether the origin took about as long over it as it lasts. */
    boolean isWaitedOut() {
      return (after.nanos - before.nanos) / 1000 >= after.time - before.time - missing / 2;
    }
  }

  private final NavigableMap<Long, Beat> beats = new TreeMap<>();
  private long settled = NEVER;
  private long usual;

  /** The longest step that pictures which came later have filled. */
  private long reordered;

  /** Whether the latest frame is further on than the order of pictures has been seen to explain. */
  private boolean outlying;

  /** Takes the next frame, and returns the gaps that it settles. */
  List<Gap> add(Frame frame, long nanos) {
    if (frame.role() == FrameRole.CONTINUATION || beats.containsKey(frame.time())) {
      return List.of();
    }
    List<Gap> gaps = List.of();
    if (frame.time() > highest()) {
      gaps = settle();
      long step = frame.time() - highest();
      outlying = isGap(step) && (frame.role().startsGop() || step > reordered + usual / 2);
    } else if (isKnown() && frame.time() > settled) {
      reordered = Math.max(reordered, highest() - settled);
    }
    beats.put(frame.time(), new Beat(frame.time(), frame.fingerprint(), nanos));
    if (beats.size() > FRAMES) {
      beats.pollFirstEntry();
    }
    return gaps;
  }

  /** Takes it that no frame will come between those so far, and returns the new gaps. */
  List<Gap> settle() {
    usual = beats.size() > MIN_STEPS ? usualStep() : 0;
    List<Gap> gaps = unsettledGaps();
    settled = isKnown() ? highest() : settled;
    outlying = false;
    return gaps;
  }

  /**
   * Whether the latest frames leave a gap, unless pictures that are still to come fill it.
   *
   * @param longest no longer gap counts
   */
  boolean isOpen(long longest) {
    return outlying && unsettledGaps().stream().anyMatch(gap -> gap.missing <= longest);
  }

  /** Whether pictures that are shown before the latest have not come. */
  boolean lacksPictures() {
    return !unsettledGaps().isEmpty();
  }

  /** Whether the very same frame has come before. */
  boolean repeats(Frame frame) {
    Beat same = beats.get(frame.time());
    return isKnown() && same != null && same.fingerprint == frame.fingerprint();
  }

  /** Whether its frames are so close that a leap of this length would leave a gap in them. */
  boolean wouldShow(long leap) {
    return isGap(usual + leap);
  }

  long highest() {
    return beats.isEmpty() ? NEVER : beats.lastKey();
  }

  /** The longest step that has come more than once; 0 if there is none. */
  long usualStep() {
    long longest = 0;
    long second = 0;
    long before = beats.isEmpty() ? 0 : beats.firstKey();
    for (long time : beats.keySet()) {
      second = Math.max(second, Math.min(longest, time - before));
      longest = Math.max(longest, time - before);
      before = time;
    }
    return second;
  }

  private boolean isKnown() {
    return usual > 0;
  }

  private boolean isGap(long step) {
    return isKnown() && step >= GAP * usual;
  }

  private List<Gap> unsettledGaps() {
    List<Gap> gaps = new ArrayList<>(0);
    Beat before = null;
    for (Beat beat : beats.tailMap(settled, true).values()) {
      if (before != null && isGap(beat.time - before.time)) {
        gaps.add(new Gap(before, beat, beat.time - before.time - usual));
      }
      before = beat;
    }
    return gaps;
  }
}
