package org.lamina.adapter.delivery.rtsp.pacing;

import org.jspecify.annotations.Nullable;
import org.lamina.media.frame.Tracks;
import org.lamina.media.time.MediaTime;

/**
 * What a PLAY asks for.
 *
 * @param from null to go on from where the viewing is
 * @param until null for the title's end, or backwards for its start
 * @param scale media seconds for each second; below 0 backwards
 * @param keyFramesOnly whether only key frames are sent, as in a fast scan
 */
public record PlayOrder(
    @Nullable MediaTime from, @Nullable MediaTime until, double scale, boolean keyFramesOnly) {
  /** Up to this scale every picture is sent that the viewer's path carries. */
  private static final double SMOOTH = 2;

  private static final double SLOWEST = 1 / 16.0;
  private static final double FASTEST = 128;

  /** The nearest to what was asked for that a title allows. Without pictures, that is scale 1. */
  public static PlayOrder nearest(
      Tracks tracks,
      @Nullable MediaTime from,
      @Nullable MediaTime until,
      double scale,
      boolean intra) {
    if (!tracks.hasIndependentPictures()) {
      return new PlayOrder(from, scale < 0 ? null : until, 1, false);
    }
    double used = Math.copySign(Math.max(SLOWEST, Math.min(FASTEST, Math.abs(scale))), scale);
    return new PlayOrder(from, until, used, intra || used < 0 || used > SMOOTH);
  }
}
