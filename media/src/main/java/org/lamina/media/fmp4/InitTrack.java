package org.lamina.media.fmp4;

import org.lamina.media.sdp.Track;

/**
 * A track as an initialization segment describes it.
 *
 * @param codecs its name in a {@code codecs} parameter (RFC 6381)
 * @param width 0 for sound, like the height
 * @param sampleEntry the whole box
 */
@SuppressWarnings("ArrayRecordComponent") // It is neither compared nor changed.
public record InitTrack(Track track, String codecs, int width, int height, byte[] sampleEntry) {
  public static final int VIDEO_ID = 1;
  public static final int SOUND_ID = 2;
}
