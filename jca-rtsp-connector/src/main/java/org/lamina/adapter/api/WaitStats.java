package org.lamina.adapter.api;

import org.jspecify.annotations.Nullable;

/**
 * A viewing's start-up time and freezes, with the media time that they are measured against.
 *
 * @param startupMicros from the first request for the title until the first key frame was written;
 *     null before that
 * @param freezes how often a frame was overdue because no source had brought it
 * @param playedMicros the media time sent, without what seeks passed over
 * @param lostPictures those that the viewing missed because they were lost before this node
 */
public record WaitStats(
    @Nullable Long startupMicros,
    long freezes,
    long frozenMicros,
    long playedMicros,
    long lostPictures) {
  public static final WaitStats NONE = new WaitStats(null, 0, 0, 0, 0);
}
