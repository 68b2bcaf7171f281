package org.lamina.node.planner.strategy.prefetch;

import java.util.Comparator;
import java.util.List;

/**
 * Zink, Schmitt and Steinmetz's unrestricted orders (2001): every gap up to the title's end, by a
 * priority, and the earliest first among equals.
 *
 * @param totally whether gaps that are too late for this viewer count too
 */
record Unrestricted(Comparator<Gap> priority, int period, boolean totally)
    implements PrefetchPolicy {
  @Override
  public List<Gap> request(ViewingOutlook outlook) {
    return outlook.gaps(totally ? 0 : outlook.reachable(), outlook.profile().slots()).stream()
        .sorted(priority)
        .toList();
  }
}
