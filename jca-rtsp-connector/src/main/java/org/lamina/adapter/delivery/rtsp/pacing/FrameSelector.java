package org.lamina.adapter.delivery.rtsp.pacing;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/**
 * Decides which frames of a block a viewing is sent, so that it gets each frame once and none that
 * it cannot decode: after a seek, at the seam between blocks, and when a block is started over from
 * another source.
 */
final class FrameSelector {
  private static final long TOLERANCE = MediaTime.TOLERANCE.micros();
  private static final long NONE = Long.MIN_VALUE / 2;

  private final Tracks tracks;
  private final long[] lastTime;
  private final int[] lastFingerprint;
  private final long[] highest;
  private final boolean[] catchingUp;
  private final long start;

  /** Nothing before a seek's key frame is sent; at the title's start, everything is. */
  private final long floor;

  private long pictureFloor = NONE;
  private int firstLeadIndex;

  /** A frame at the time of the lead track's last has come, with other content. */
  private boolean contradicted;

  private boolean otherFootage;

  /**
   * Whether the block's frames should be those of any other source of it. Sound is packed anew
   * after a seek.
   */
  private boolean comparable;

  /** Starts a viewing in a block, at the last key frame at or before a position. */
  FrameSelector(Tracks tracks, BlockFrames block, MediaTime position) {
    this.tracks = tracks;
    lastTime = new long[tracks.count()];
    lastFingerprint = new int[tracks.count()];
    highest = new long[tracks.count()];
    catchingUp = new boolean[tracks.count()];
    Arrays.fill(lastTime, NONE);
    Arrays.fill(highest, NONE);
    List<Frame> frames = block.frames();
    int[] entries =
        IntStream.range(0, frames.size()).filter(i -> tracks.isEntry(frames.get(i))).toArray();
    int entry = entries.length == 0 ? -1 : entries[0];
    for (int candidate : entries) {
      // Of frames that are too close to tell apart, as a transport stream's first are, the first.
      long time = frames.get(candidate).time();
      entry =
          time <= position.micros() + TOLERANCE && time > frames.get(entry).time() + TOLERANCE
              ? candidate
              : entry;
    }
    boolean titleStart = block.start().equals(Landmark.START) && (entry < 0 || entry == entries[0]);
    start = titleStart || entry < 0 ? block.start().time().micros() : frames.get(entry).time();
    floor = titleStart ? NONE : start;
    firstLeadIndex = titleStart ? 0 : entry;
  }

  /** Where the viewing starts, in microseconds. */
  long start() {
    return start;
  }

  /**
   * Moves on to another block, or to the same block from another source.
   *
   * @param hasReferences whether the viewer has all that the block's leading pictures refer to
   */
  void enter(BlockFrames block, boolean hasReferences) {
    Arrays.fill(catchingUp, true);
    firstLeadIndex = 0;
    contradicted = false;
    comparable =
        tracks.keyed() || tracks.hasIndependentPictures() || block.start().equals(Landmark.START);
    pictureFloor = hasReferences ? NONE : block.start().time().micros();
  }

  /** Whether the frame at an index of the block is to be sent. Ask in order. */
  boolean admits(Frame frame, int index) {
    int track = frame.track();
    if (catchingUp[track]) {
      boolean lead = track == tracks.lead();
      if (frame.time() <= highest[track] + TOLERANCE) {
        boolean sameTime = Math.abs(frame.time() - lastTime[track]) <= TOLERANCE;
        catchingUp[track] = frame.fingerprint() != lastFingerprint[track] || !sameTime;
        contradicted |= lead && sameTime;
        return false;
      }
      catchingUp[track] = false;
      otherFootage |= lead && contradicted && comparable;
    }
    if (otherFootage) {
      return false;
    }
    // Another source may place the key frame that the viewing starts with a little earlier.
    return frame.time() >= floor - (track == tracks.lead() ? TOLERANCE : 0)
        && (track != tracks.lead() || index >= firstLeadIndex)
        && (!tracks.isPicture(frame) || frame.time() >= pictureFloor);
  }

  /**
   * Whether a block that was started over has other frames than the viewer was sent of it. Nothing
   * more is admitted then.
   */
  boolean isOtherFootage() {
    return otherFootage;
  }

  void sent(Frame frame) {
    lastTime[frame.track()] = frame.time();
    lastFingerprint[frame.track()] = frame.fingerprint();
    highest[frame.track()] = Math.max(highest[frame.track()], frame.time());
  }
}
