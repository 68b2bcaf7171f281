package org.lamina.media.time;

import java.util.stream.IntStream;

/**
 * A place where a viewing can pass from one source to another: a key frame, known by its time and
 * by a fingerprint of its picture data. In a format whose key frames Lamina cannot read it is a
 * line of the {@link SlotGrid}, with two 16-bit marks of the frames before it.
 *
 * @param print {@link #NO_PRINT} where only the time is known: at a title's ends, at a viewer's
 *     seek, and at a line that a fill came to too soon
 */
public record Landmark(MediaTime time, int print) {
  public static final int NO_PRINT = 0;
  public static final Landmark START = at(MediaTime.ZERO);

  public static Landmark at(MediaTime time) {
    return new Landmark(time, NO_PRINT);
  }

  public boolean hasPrint() {
    return print != NO_PRINT;
  }

  /** Whether both are the same place in the same footage, as far as they tell. */
  public boolean matches(Landmark other) {
    return time.isNear(other.time)
        && (print == other.print || (isOnALine() && other.isOnALine() && sharesAMark(other)));
  }

  public boolean isOnALine() {
    return time.micros() > 0 && time.micros() == SlotGrid.line(SlotGrid.slot(time.micros()));
  }

  private boolean sharesAMark(Landmark other) {
    return !hasPrint()
        || !other.hasPrint()
        || IntStream.of(print >>> 16, print & 0xffff)
            .anyMatch(
                mark ->
                    mark != 0 && (mark == other.print >>> 16 || mark == (other.print & 0xffff)));
  }
}
