package org.lamina.node.planner.strategy.prefetch;

import java.util.List;

/** A prefetch policy. Each request replaces the one before it. */
public interface PrefetchPolicy {

  /** What to fetch, most wanted first. */
  List<Gap> request(ViewingOutlook outlook);

  /** How many slots the viewing moves between requests. */
  int period();
}
