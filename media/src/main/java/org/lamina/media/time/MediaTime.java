package org.lamina.media.time;

import java.math.BigDecimal;

/** A position on a title's timeline, or a length of it, in microseconds. It does not wrap. */
public record MediaTime(long micros) implements Comparable<MediaTime> {
  public static final MediaTime ZERO = new MediaTime(0);

  /** Two fills may place one frame this far apart, because origins round their positions. */
  public static final MediaTime TOLERANCE = ofMillis(2);

  public static MediaTime ofMillis(long millis) {
    return new MediaTime(millis * 1000);
  }

  public static MediaTime ofSeconds(double seconds) {
    return new MediaTime(Math.round(seconds * 1e6));
  }

  public double seconds() {
    return micros / 1e6;
  }

  /** The slot of the {@link SlotGrid} that holds this position. */
  public int slot() {
    return SlotGrid.slot(micros);
  }

  public MediaTime plus(MediaTime other) {
    return new MediaTime(micros + other.micros);
  }

  public MediaTime minus(MediaTime other) {
    return new MediaTime(micros - other.micros);
  }

  public boolean isBefore(MediaTime other) {
    return micros < other.micros;
  }

  /** Whether both name the same frame, within {@link #TOLERANCE}. */
  public boolean isNear(MediaTime other) {
    return Math.abs(micros - other.micros) <= TOLERANCE.micros;
  }

  @Override
  public int compareTo(MediaTime other) {
    return Long.compare(micros, other.micros);
  }

  /** Seconds in plain decimal notation, as an npt range has them. */
  @Override
  public String toString() {
    return BigDecimal.valueOf(micros, 6).stripTrailingZeros().toPlainString();
  }
}
