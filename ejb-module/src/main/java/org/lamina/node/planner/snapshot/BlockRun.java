package org.lamina.node.planner.snapshot;

import java.util.List;

/** The blocks in the slots from a first to a last, each with so many of its lowest layers. */
public record BlockRun(int first, int last, int layers) {
  /** Adds a run to a list in rising order, as part of the last one if it continues that. */
  public static void append(List<BlockRun> runs, BlockRun next) {
    BlockRun before = runs.isEmpty() ? null : runs.get(runs.size() - 1);
    if (before != null && before.last + 1 == next.first && before.layers == next.layers) {
      runs.set(runs.size() - 1, new BlockRun(before.first, next.last, next.layers));
    } else {
      runs.add(next);
    }
  }

  public int slots() {
    return last - first + 1;
  }
}
