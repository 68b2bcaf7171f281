package org.lamina.adapter.source.rtsp;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/** The key frames that a fill has lately placed, to look up what a second seek has brought. */
final class KeyFrameLog {
  private static final int MAX_FRAMES = 16_384;

  private final Tracks tracks;
  private final Deque<Landmark> frames = new ArrayDeque<>();
  private @Nullable BlockFrames growing;
  private int read;

  KeyFrameLog(Tracks tracks) {
    this.tracks = tracks;
  }

  /** The block before it has all its pictures. */
  void opened(BlockFrames block) {
    catchUp();
    growing = block;
    read = 0;
  }

  /** Of those with a fingerprint, the nearest to a time. */
  Optional<Landmark> find(int fingerprint, MediaTime near) {
    catchUp();
    return frames.stream()
        .filter(frame -> frame.fingerprint() == fingerprint)
        .min(Comparator.comparingLong(frame -> Math.abs(frame.time().minus(near).micros())));
  }

  Optional<Landmark> lastAtOrBefore(MediaTime time) {
    catchUp();
    return frames.stream()
        .filter(frame -> !time.isBefore(frame.time()))
        .reduce((earlier, later) -> later);
  }

  /** Those from a time on, in order. */
  List<Landmark> since(MediaTime time) {
    catchUp();
    return frames.stream().filter(frame -> !frame.time().isBefore(time)).toList();
  }

  private void catchUp() {
    for (; growing != null && read < growing.size(); read++) {
      Frame frame = growing.frame(read);
      if (tracks.isEntry(frame)) {
        frames.add(frame.landmark());
      }
      if (frames.size() > MAX_FRAMES) {
        frames.removeFirst();
      }
    }
  }
}
