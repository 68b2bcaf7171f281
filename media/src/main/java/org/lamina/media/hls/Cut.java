package org.lamina.media.hls;

import org.lamina.media.time.MediaTime;

/**
 * Where one segment ends and the next begins, by the footage alone: at the last key frame within
 * reach before a line; failing that at the last reference picture there; and else at the line.
 *
 * @param line in milliseconds, like the reach
 * @param reach 0 at a title's ends, and in a recording's gaps
 */
public record Cut(long line, long reach) {
  public static final Cut START = new Cut(0, 0);
  public static final Cut END = new Cut(999_999_999_999L, 0);

  private static final long EXACT_REACH = 10;

  /** At a picture whose time in microseconds is known. */
  static Cut at(long micros) {
    return new Cut(Math.floorDiv(micros + 999, 1000), EXACT_REACH);
  }

  public MediaTime time() {
    return MediaTime.ofMillis(line);
  }

  /** The latest time that counts as before the line, since two fills may differ a little. */
  long latest() {
    return time().plus(MediaTime.TOLERANCE).micros();
  }

  boolean reaches(long micros) {
    return micros <= latest() && micros > latest() - 1000 * reach;
  }

  static Cut parse(String text) {
    int dot = text.indexOf('.');
    return dot < 0
        ? END
        : new Cut(Long.parseLong(text.substring(0, dot)), Long.parseLong(text.substring(dot + 1)));
  }

  @Override
  public String toString() {
    return equals(END) ? "end" : line + "." + reach;
  }
}
