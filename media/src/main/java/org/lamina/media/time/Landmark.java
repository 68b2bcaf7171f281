package org.lamina.media.time;

import java.util.stream.IntStream;

/**
 * A place where a viewing can pass from one source to another: a key frame, known by its time and
 * by a fingerprint of its picture data. In a format whose key frames Lamina cannot read it is a
 * line of the {@link SlotGrid}, with two 16-bit marks of the frames before it.
 *
 * @param fingerprint {@link #NO_FINGERPRINT} where only the time is known: at a title's ends, at a
 *     viewer's seek, and at a line that a fill came to too soon
 */
public record Landmark(MediaTime time, int fingerprint) {
  public static final int NO_FINGERPRINT = 0;
  public static final Landmark START = at(MediaTime.ZERO);

  public static Landmark at(MediaTime time) {
    return new Landmark(time, NO_FINGERPRINT);
  }

  public boolean hasFingerprint() {
    return fingerprint != NO_FINGERPRINT;
  }

  /** Whether both are the same place in the same footage, as far as they tell. */
  public boolean matches(Landmark other) {
    return time.isNear(other.time)
        && (fingerprint == other.fingerprint
            || (isOnALine() && other.isOnALine() && sharesAMark(other)));
  }

  public boolean isOnALine() {
    return time.micros() > 0 && time.micros() == SlotGrid.line(SlotGrid.slot(time.micros()));
  }

  private boolean sharesAMark(Landmark other) {
    return !hasFingerprint()
        || !other.hasFingerprint()
        || IntStream.of(fingerprint >>> 16, fingerprint & 0xffff)
            .anyMatch(
                mark ->
                    mark != 0
                        && (mark == other.fingerprint >>> 16
                            || mark == (other.fingerprint & 0xffff)));
  }
}
