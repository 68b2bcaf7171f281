package org.lamina.media.hls;

import org.lamina.media.frame.Tracks;

/** Chooses the writer for a rendition's segments. */
public final class SegmentWriters {
  private SegmentWriters() {}

  /** For one segment. */
  public static SegmentWriter of(Tracks tracks, Rendition rendition) {
    return switch (rendition.kind()) {
      case MP4, KEY_FRAMES -> new Mp4Segment(tracks, rendition);
      case PACKED -> new PackedSound(tracks.get(rendition.track()));
      case TEXT -> new WebVtt(tracks.get(rendition.track()));
    };
  }
}
