package org.lamina.media.movie;

import org.lamina.media.sdp.TrackLabel;

/**
 * A track that is played.
 *
 * @param skipped the microseconds at its start that are left out for want of a key frame
 */
public record MovieTrack(TrackFormat format, TrackLabel label, long skipped) {
  public MovieTrack(TrackFormat format, TrackLabel label) {
    this(format, label, 0);
  }
}
