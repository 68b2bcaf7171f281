package org.lamina.adapter.delivery.rtsp.thinning;

import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;

/** The kinds of frame that thinning tells apart, from the most important to the least. */
enum FramePriority {
  /** Audio, other tracks and parameter sets: always sent. */
  OTHER,
  KEY,
  REFERENCE,

  NON_REFERENCE,
  /** A picture that is shown before its GOP's key frame. */
  LEADING;

  @SuppressWarnings("EnumOrdinal") // An index into counts that are never stored.
  int index() {
    return ordinal();
  }

  /** Not for more slices of a picture, which are of that picture's kind. */
  static FramePriority of(Tracks tracks, Frame frame, long keyTime) {
    if (!tracks.isPicture(frame) || frame.role() == FrameRole.PLAIN) {
      return OTHER;
    }
    if (frame.role().startsGop()) {
      return KEY;
    }
    return frame.time() < keyTime
        ? LEADING
        : frame.role() == FrameRole.DISPOSABLE ? NON_REFERENCE : REFERENCE;
  }
}
