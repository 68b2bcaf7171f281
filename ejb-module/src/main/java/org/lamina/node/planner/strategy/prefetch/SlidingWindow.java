package org.lamina.node.planner.strategy.prefetch;

import java.util.List;

/**
 * Mocha's window (Rejaie and Kangasharju 2001, section 3.2): what is missing in a stretch that
 * begins one look-ahead from the viewer, lowest layer first. With a period as long as the window it
 * is Zink's W-LLF.
 */
record SlidingWindow(int length, int period) implements PrefetchPolicy {
  @Override
  public List<Gap> request(ViewingOutlook outlook) {
    return outlook.gaps(outlook.reachable(), outlook.reachable() + length);
  }
}
