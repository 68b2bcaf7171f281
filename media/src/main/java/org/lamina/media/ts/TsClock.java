package org.lamina.media.ts;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.lamina.media.movie.SeekPoint;

/**
 * Turns the 33 bits of a timestamp into a time that neither wraps nor leaps, by its place in the
 * file.
 */
final class TsClock {
  /**
   * A timestamp whose time is known.
   *
   * @param ticks at 90 kHz
   */
  record Anchor(long offset, long stamp, long ticks) {
    long ticksOf(long other) {
      return ticks + PesHeader.between(stamp, other);
    }
  }

  private final NavigableMap<Long, Anchor> anchors = new TreeMap<>();

  /** The first holds for all that is before it too. */
  TsClock(List<Anchor> known) {
    known.forEach(anchor -> anchors.put(anchors.isEmpty() ? 0 : anchor.offset, anchor));
  }

  long micros(long offset, long stamp) {
    return micros(requireNonNull(anchors.floorEntry(offset)).getValue().ticksOf(stamp));
  }

  List<SeekPoint> points() {
    return anchors.entrySet().stream()
        .map(anchor -> new SeekPoint(anchor.getKey(), micros(anchor.getValue().ticks)))
        .toList();
  }

  private static long micros(long ticks) {
    return Math.round(ticks * 100 / 9.0);
  }
}
