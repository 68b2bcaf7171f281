package org.lamina.node.planner.strategy.prefetch;

import java.util.ArrayList;
import java.util.List;

/** How many layers of a title can be played in each slot. */
public interface LayerProfile {

  int slots();

  /** For the slots from one up to but not including another, both within the title. */
  int[] heights(int from, int to);

  /** The gaps in the lowest layers between two slots: lowest layer first, then earliest first. */
  default List<Gap> gaps(int layers, int from, int to) {
    int first = Math.min(from, slots());
    int[] heights = heights(first, Math.max(first, Math.min(to, slots())));
    List<Gap> gaps = new ArrayList<>();
    for (int layer = 0; layer < layers; layer++) {
      int start = 0;
      for (int at = 0; at <= heights.length; at++) {
        if (at == heights.length || heights[at] > layer) {
          if (at > start) {
            gaps.add(new Gap(layer, first + start, first + at));
          }
          start = at + 1;
        }
      }
    }
    return gaps;
  }
}
