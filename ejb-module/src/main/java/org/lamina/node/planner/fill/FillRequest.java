package org.lamina.node.planner.fill;

import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.node.planner.catalog.CachedTitle;

/**
 * What a fill is to fetch, and for whom.
 *
 * @param layers how many of the lowest layers are needed
 * @param until the fill goes on to here whether or not a viewing needs it
 */
public record FillRequest(
    Purpose purpose, CachedTitle title, Landmark from, int layers, MediaTime until) {

  /** From the most urgent to the least. */
  public enum Purpose {
    /** A viewer waits at a position of their own choice. */
    SEEK,
    /** A viewing needs the block next. */
    MISS,
    /** A viewing will need it within its window. */
    PREFETCH,
    /** It is for later: a distant gap, a repair or a preload. It yields to every miss. */
    BACKGROUND
  }
}
