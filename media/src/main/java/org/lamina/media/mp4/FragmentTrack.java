package org.lamina.media.mp4;

/**
 * A track of a fragmented file.
 *
 * @param scale its ticks in a second
 * @param start the ticks that its edit list adds to every time
 * @param tables of the samples that come before the first fragment
 */
record FragmentTrack(
    int id, SampleDescriptions descriptions, long scale, long start, SampleTables tables) {
  /** What a sample has unless its run says otherwise (ISO 14496-12, 8.8.3). */
  record Defaults(int description, int duration, int size, int flags) {}

  long micros(long ticks) {
    return Math.round(ticks * 1e6 / (double) scale);
  }

  /** Of a time in the track's media. */
  long placed(long ticks) {
    return micros(ticks + start);
  }
}
