package org.lamina.media.movie;

import org.lamina.media.file.UnplayableFile;

/**
 * What a container says of a sample. Its times are microseconds.
 *
 * @param duration 0 if the container does not state it
 * @param size of the range of the file that holds it, perhaps among other things
 * @param layout finds its content in that range
 */
public record StoredSample(
    int track,
    long shown,
    long decoded,
    long duration,
    boolean sync,
    long offset,
    int size,
    SampleLayout layout) {
  public static final int MAX_BYTES = 15 << 20;

  /** A size that a container states, if a frame may have it. */
  public static int checked(long bytes) throws UnplayableFile {
    if (bytes < 0 || bytes > MAX_BYTES) {
      throw new UnplayableFile("a frame has more than " + (MAX_BYTES >> 20) + " MiB");
    }
    return (int) bytes;
  }

  /** The same as a sample of a title's track, so many microseconds later. */
  StoredSample placed(int place, long shift) {
    return new StoredSample(
        place, shown + shift, decoded + shift, duration, sync, offset, size, layout);
  }
}
