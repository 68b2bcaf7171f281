package org.lamina.media.hls;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.frame.Frame;

/**
 * A part of a segment that can be sent before the rest has come: about half a second.
 *
 * @param block the index of its block among the segment's
 * @param from in microseconds, like {@code to}
 * @param thinned how many pictures its layers leave out
 * @param others the frames of its sound or text, by timestamp
 * @param followingTicks when that track goes on, if it does so in the same block
 */
public record Fragment(
    int block,
    long from,
    long to,
    List<Picture> pictures,
    int thinned,
    List<List<Frame>> others,
    @Nullable Long followingTicks) {
  /**
   * What a segment's timestamps add to media time, of which a title may begin a little before 0.
   */
  static final long ORIGIN_MICROS = 1_000_000;

  /**
   * A picture's frames, with its times in their track's clock.
   *
   * @param openKey its key frame, if it is one of the first reference pictures of an open GOP
   */
  public record Picture(
      List<Frame> frames, @Nullable Frame openKey, long decodeTicks, long ticks, long duration) {}
}
