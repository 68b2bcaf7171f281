package org.lamina.node.planner.strategy.prefetch;

import java.util.ArrayList;
import java.util.List;
import org.lamina.node.planner.snapshot.BlockRun;

/** How many layers of a title can be played in each slot. */
public interface LayerProfile {
  /** The slot after the last. */
  int slots();

  /** The slots from one up to but not including another, in order, as runs with equal layers. */
  List<BlockRun> runs(int from, int to);

  /** The gaps in the lowest layers between two slots: lowest layer first, then earliest first. */
  default List<Gap> gaps(int layers, int from, int to) {
    int first = Math.min(from, slots());
    List<BlockRun> runs = runs(first, Math.max(first, Math.min(to, slots())));
    List<Gap> gaps = new ArrayList<>();
    for (int layer = 0; layer < layers; layer++) {
      int start = 0;
      for (int at = 0; at <= runs.size(); at++) {
        if (at == runs.size() || runs.get(at).layers() > layer) {
          if (at > start) {
            gaps.add(new Gap(layer, runs.get(start).first(), runs.get(at - 1).last() + 1));
          }
          start = at + 1;
        }
      }
    }
    return gaps;
  }
}
