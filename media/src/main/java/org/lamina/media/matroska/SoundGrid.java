package org.lamina.media.matroska;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.lamina.media.movie.SampleScanner;
import org.lamina.media.movie.SeekPoint;
import org.lamina.media.movie.StoredSample;

/**
 * Matroska rounds times, usually to a millisecond, which would put gaps and overlaps between frames
 * of sound. This moves a time back to a whole number of frames from its track's first.
 *
 * @param tick the microseconds to which times are rounded
 * @param firsts the time of each track's first frame
 */
record SoundGrid(double tick, Map<Integer, Long> firsts) {
  private static final int MAX_ELEMENTS = 100;

  /** Finds the tracks that begin with the file. */
  static SoundGrid of(SampleScanner unrounded, SeekPoint start, double tick) throws IOException {
    List<StoredSample> found = new ArrayList<>();
    unrounded.moveTo(start);
    boolean more = true;
    for (int seen = 0;
        more
            && seen < MAX_ELEMENTS
            && (found.isEmpty() || found.get(found.size() - 1).shown() - start.time() < 300_000);
        seen++) {
      more = unrounded.scan(found);
    }
    return new SoundGrid(
        tick,
        found.stream()
            .collect(
                Collectors.toMap(
                    StoredSample::track, StoredSample::shown, (first, later) -> first)));
  }

  /** A time that is off by more than rounding explains stays as it is. */
  double exact(int track, double time, double frameMicros) {
    Long first = firsts.get(track);
    if (first == null || frameMicros <= 0) {
      return time;
    }
    double nearest =
        (double) first + Math.rint((time - (double) first) / frameMicros) * frameMicros;
    return Math.abs(nearest - time) <= 1.05 * tick ? nearest : time;
  }
}
