package org.lamina.media.time;

/**
 * The lines that cut every title. A block starts at the first key frame at or after a line, so the
 * cut follows from the content alone.
 */
public final class SlotGrid {
  /** The distance between lines. */
  public static final MediaTime STEP = MediaTime.ofMillis(2000);

  /** Lines stand this far before the round seconds, where key frames gather and rounding tips. */
  private static final long OFFSET_MICROS = 108_300;

  private SlotGrid() {}

  /** The slot that holds a time; everything before the first line is slot 0. */
  public static int slot(long micros) {
    return (int) Math.max(0, (micros + OFFSET_MICROS) / STEP.micros());
  }

  /** How long so many slots last. */
  public static MediaTime length(int slots) {
    return new MediaTime(slots * STEP.micros());
  }

  /** Where a slot begins, in microseconds. */
  public static long line(int slot) {
    return slot == 0 ? 0 : slot * STEP.micros() - OFFSET_MICROS;
  }
}
