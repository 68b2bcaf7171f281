package org.lamina.media.movie;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds places in a file by time: in the file's own index where that has them, else by bisection.
 */
public final class SeekIndex {
  /** An index of key frames is searched no further unless it has a longer gap than this. */
  private static final long LONGEST_GOP = 30_000_000;

  /** So much is scanned sooner than probed once more. */
  private static final long NEAR_MICROS = 2_000_000;

  private static final long NEAR_BYTES = 128 << 10;
  private static final int MAX_PROBES = 80;
  private static final int CUE_BYTES = 128;

  private final long[] offsets;
  private final long[] times;
  private final boolean ofKeyFrames;

  /** By their starts; of those with one start, the first in the file, with the latest end. */
  private final NavigableMap<Long, LongCue> cues = new TreeMap<>();

  /**
   * Keeps the points that rise in place and time.
   *
   * @param points the first is where the file's samples start
   * @param ofKeyFrames whether they are the file's own index, and not a few probes
   */
  public SeekIndex(List<SeekPoint> points, boolean ofKeyFrames) {
    List<SeekPoint> rising = new ArrayList<>(points.subList(0, 1));
    for (SeekPoint point : points) {
      SeekPoint last = rising.get(rising.size() - 1);
      if (point.offset() > last.offset() && point.time() >= last.time()) {
        rising.add(point);
      }
    }
    offsets = rising.stream().mapToLong(SeekPoint::offset).toArray();
    times = rising.stream().mapToLong(SeekPoint::time).toArray();
    this.ofKeyFrames = ofKeyFrames && rising.size() > 1;
  }

  /** An index of key frames that also lists subtitles. */
  public SeekIndex(List<SeekPoint> points, List<LongCue> listed) {
    this(points, true);
    for (LongCue cue : listed) {
      cues.merge(
          cue.point().time(),
          cue,
          (one, other) -> new LongCue(one.point(), Math.max(one.end(), other.end())));
    }
  }

  boolean listsCueAt(long start) {
    return cues.containsKey(start);
  }

  /** The listed subtitles that began before a time, and last beyond it. */
  Stream<LongCue> showingAt(long time) {
    return cues.headMap(time).values().stream().filter(cue -> cue.end() > time);
  }

  SeekPoint first() {
    return point(0);
  }

  /** A point near an offset and before a limit; null if there is none. */
  @Nullable SeekPoint from(long offset, long limit, SampleScanner scanner) throws IOException {
    if (ofKeyFrames || offset <= offsets[0]) {
      int found = Arrays.binarySearch(offsets, Math.min(offset, limit - 1));
      return point(Math.max(0, found >= 0 ? found : -found - 2));
    }
    return offset < limit ? scanner.find(offset, limit) : null;
  }

  int heapBytes() {
    return 2 * Long.BYTES * offsets.length + CUE_BYTES * cues.size();
  }

  /**
   * A point not long before a time, or the first of all. Probes go by the mean bit rate, and every
   * third halves the range, which bounds their number where the rate varies.
   *
   * @param end the end of the samples, in place and time
   */
  SeekPoint before(long time, SeekPoint end, SampleScanner scanner) throws IOException {
    int found = Arrays.binarySearch(times, time);
    int index = Math.max(0, found >= 0 ? found : -found - 2);
    SeekPoint low = point(index);
    SeekPoint high = index + 1 < times.length ? point(index + 1) : end;
    if (ofKeyFrames && high.time() - low.time() <= LONGEST_GOP) {
      return low;
    }
    for (int probes = 1;
        probes <= MAX_PROBES
            && time - low.time() > NEAR_MICROS
            && high.offset() - low.offset() > NEAR_BYTES;
        probes++) {
      double share =
          probes % 3 == 0
              ? 0.5
              : (time - NEAR_MICROS * 0.75 - (double) low.time())
                  / (double) Math.max(1, high.time() - low.time());
      long offset =
          low.offset()
              + 1
              + (long) (Math.min(0.9999, share) * (double) (high.offset() - low.offset() - 1));
      SeekPoint probed = scanner.find(offset, high.offset());
      if (probed != null && probed.time() <= time) {
        low = probed;
      } else {
        high = new SeekPoint(offset, probed == null ? high.time() : probed.time());
      }
    }
    return low;
  }

  private SeekPoint point(int index) {
    return new SeekPoint(offsets[index], times[index]);
  }
}
