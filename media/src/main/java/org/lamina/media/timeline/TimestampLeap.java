package org.lamina.media.timeline;

import org.lamina.media.time.MediaTime;

/**
 * A step in a track's timestamps that real time did not cover, or a step back.
 *
 * @param before the fingerprint of the track's frame before the step
 * @param after that of the frame after it
 */
public record TimestampLeap(int track, int before, int after, MediaTime from, MediaTime to) {}
