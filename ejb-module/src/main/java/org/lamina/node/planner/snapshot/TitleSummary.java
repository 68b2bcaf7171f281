package org.lamina.node.planner.snapshot;

import java.util.List;
import java.util.UUID;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.TitleName;

/**
 * A title and what is cached of it.
 *
 * @param id follows from the name alone, so it is the same on every node and in every edition
 * @param meanQuality the mean number of layers that can be played from disk
 * @param spans the stretches of the timeline that can be played from disk, in order
 */
public record TitleSummary(
    UUID id,
    TitleName name,
    MediaTime duration,
    long cachedBytes,
    boolean pinned,
    double spectrum,
    double meanQuality,
    List<Layer> layers,
    List<Span> spans) {

  /** One layer of the title, and where it is on disk. */
  public record Layer(
      int layer, long cachedBytes, double popularity, boolean locked, List<Span> spans) {}

  /** A stretch of the timeline. */
  public record Span(MediaTime from, MediaTime to) {}
}
