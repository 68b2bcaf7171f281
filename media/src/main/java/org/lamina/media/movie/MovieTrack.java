package org.lamina.media.movie;

/**
 * A track that is played.
 *
 * @param skipped the microseconds at its start that are left out for want of a key frame
 */
public record MovieTrack(TrackFormat format, long skipped) {}
