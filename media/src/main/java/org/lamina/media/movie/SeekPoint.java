package org.lamina.media.movie;

/**
 * A place from which a file can be scanned.
 *
 * @param time about that of the first samples there, in microseconds on the file's own clock
 */
public record SeekPoint(long offset, long time) {}
