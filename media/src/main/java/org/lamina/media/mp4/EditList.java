package org.lamina.media.mp4;

/**
 * Where a track's edit list puts it on the movie's timeline, in the track's ticks.
 *
 * @param start when its first sample is decoded
 * @param opens nothing is shown before it; {@link Long#MIN_VALUE} if the list cuts nothing off
 * @param closes nothing is shown from it on; {@link Long#MAX_VALUE} if the list states no end
 */
record EditList(long start, long opens, long closes) {}
