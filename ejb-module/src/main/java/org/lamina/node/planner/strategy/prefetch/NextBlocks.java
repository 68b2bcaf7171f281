package org.lamina.node.planner.strategy.prefetch;

import java.util.Comparator;
import java.util.List;

/**
 * Taniguchi's prefetching window (2004, section 2.2.3): at every block, what is missing of the next
 * P, in the order of play.
 */
record NextBlocks(int blocks) implements PrefetchPolicy {
  @Override
  public List<Gap> request(ViewingOutlook outlook) {
    int next = outlook.position() + 1;
    return outlook.gaps(next, next + blocks).stream()
        .sorted(Comparator.comparingInt(Gap::from))
        .toList();
  }

  @Override
  public int period() {
    return 1;
  }
}
