package org.lamina.node.planner.strategy.replacement;

import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotSet;
import org.lamina.node.planner.catalog.CachedTitle;

/** What the policies need to know of viewings and origins. */
public interface ReplacementContext {

  /** The numbers of the blocks that viewings are playing, or have in their prefetch windows. */
  SlotSet inPlay(CachedTitle title);

  /** How many layers, from the lowest, a viewing under way has played: Rejaie's lock. */
  int lockedLayers(CachedTitle title);

  /** Whether the title's source can send a layer by itself. A stock origin cannot. */
  boolean isLayered(CachedTitle title);

  /** Whether a viewing under way has just played a time, which popularity has thus counted. */
  default boolean hasJustPlayed(CachedTitle title, MediaTime time) {
    return false;
  }

  /** The numbers of the blocks that peers have been promised. No policy may choose them. */
  default SlotSet marked(CachedTitle title) {
    return new SlotSet();
  }

  /** Those in play, and those marked. */
  default SlotSet spared(CachedTitle title) {
    SlotSet numbers = marked(title);
    numbers.addAll(inPlay(title));
    return numbers;
  }
}
