package org.lamina.media.rtp;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The latest sequence numbers of a session's tracks. Some devices number all tracks from one
 * counter, so a number that another track has had is not lost. Separate counters show themselves by
 * using a number twice.
 */
public final class SessionNumbers {
  private static final int KEPT = 4096;

  private final int[] numbers = new int[KEPT];
  private final @Nullable Resequencer[] takers = new Resequencer[KEPT];
  private boolean separate;

  public SessionNumbers() {
    Arrays.fill(numbers, -1);
  }

  void take(Resequencer track, int sequence) {
    int at = sequence % KEPT;
    separate |= numbers[at] == sequence && !track.equals(takers[at]);
    numbers[at] = sequence;
    takers[at] = track;
  }

  /** How many numbers no other track has had, from one up to but not including another. */
  int missing(Resequencer track, long from, long to) {
    int missing = (int) (to - from);
    for (long number = from; number < to && to - from <= KEPT && !separate; number++) {
      int sequence = (int) (number & 0xffff);
      int at = sequence % KEPT;
      missing -= numbers[at] == sequence && !track.equals(takers[at]) ? 1 : 0;
    }
    return missing;
  }
}
