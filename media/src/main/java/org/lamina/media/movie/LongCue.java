package org.lamina.media.movie;

/**
 * A subtitle that a file's index lists, and that lasts longer than any seek looks back.
 *
 * @param point from which a scan finds it, with the time at which it starts
 * @param end in microseconds on the file's own clock
 */
public record LongCue(SeekPoint point, long end) {
  /** Every seek finds a subtitle that began up to so many microseconds before it. */
  public static final long USUAL_REACH = 10_000_000;
}
