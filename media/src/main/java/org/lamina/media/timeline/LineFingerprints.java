package org.lamina.media.timeline;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.Track;
import org.lamina.media.time.Landmark;

/**
 * The fingerprint of a line of the grid, for a title whose key frames cannot be read. It is two
 * marks of 16 bits from the lead track just before the line. Fills place frames a little
 * differently, so {@link Landmark#matches} asks for one mark in common.
 *
 * <p>Pictures give the marks of the last two frames. Origins put sound into other packets after a
 * seek, so sound gives the two smallest hashes of any eight bytes in the last second.
 */
final class LineFingerprints {
  static final long SOUND = 1_000_000;

  /** So that sound with thousands of packets a second stays within bounds. */
  private static final int MAX_FRAMES = 4096;

  private final Track track;
  private final Deque<Frame> recent = new ArrayDeque<>();

  LineFingerprints(Tracks tracks) {
    track = tracks.get(tracks.lead());
  }

  /** Joins the low 16 bits of each hash. A mark is never 0. */
  private static int marks(LongStream hashes) {
    return (int) hashes.reduce(0, (marks, hash) -> marks << 16 | Math.max(1, hash & 0xffff));
  }

  /**
   * Whether a frame of the lead track counts: it is later than those before, and the same in every
   * fill.
   */
  boolean counts(Frame frame) {
    return (recent.isEmpty() || frame.time() > recent.getLast().time())
        && (!TransportStreamFramer.isFormatOf(track)
            || TransportStreamFramer.startsWithClock(frame));
  }

  /** Packets are missing before the next frame. */
  void lost() {
    recent.clear();
  }

  void add(Frame frame) {
    if (counts(frame)) {
      recent.add(frame);
    }
    while (recent.size() > (track.isAudio() ? MAX_FRAMES : 2)
        || (recent.size() > 2 && recent.getFirst().time() < frame.time() - 4 * SOUND)) {
      recent.removeFirst();
    }
  }

  /**
   * {@link Landmark#NO_FINGERPRINT} if too little has come before the line.
   *
   * @param next the time of the first frame that has not been added, at or after the line
   */
  int at(long line, long next) {
    if (track.isAudio()) {
      return recent.isEmpty() || recent.getFirst().time() > line - SOUND
          ? Landmark.NO_FINGERPRINT
          : ofSound(line, next);
    }
    return marks(recent.stream().mapToLong(Frame::fingerprint));
  }

  /** A packet's bytes are taken to be spread evenly up to the next packet's time. */
  private int ofSound(long line, long next) {
    List<Frame> frames = List.copyOf(recent);
    TreeSet<Long> smallest = new TreeSet<>();
    long bytes = 0;
    for (int i = 0; i < frames.size(); i++) {
      long from = frames.get(i).time();
      long to = i + 1 < frames.size() ? frames.get(i + 1).time() : next;
      if (to < line - SOUND) {
        continue;
      }
      ByteBuffer payload = frames.get(i).packets().get(0).payload();
      for (int at = 0; at < payload.limit(); at++) {
        bytes = bytes << 8 | (payload.get(at) & 0xff);
        long time = from + (to - from) * at / payload.limit();
        long hash = hash(bytes);
        if (time >= line - SOUND
            && time < line
            && (smallest.size() < 2 || hash < smallest.last())
            && smallest.add(hash)
            && smallest.size() > 2) {
          smallest.pollLast();
        }
      }
    }
    return marks(smallest.stream().mapToLong(Long::longValue));
  }

  /** Stored fingerprints depend on it, so it must never change. */
  private static long hash(long bytes) {
    long mixed = (bytes + 1) * 0x9e3779b97f4a7c15L;
    mixed = (mixed ^ (mixed >>> 32)) * 0x9e3779b97f4a7c15L;
    return (mixed ^ (mixed >>> 32)) >>> 1;
  }
}
