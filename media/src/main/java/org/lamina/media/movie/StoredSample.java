package org.lamina.media.movie;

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
}
