package org.lamina.node.prefetch;

import java.util.List;

/** A prefetch policy. Each request replaces the one before it. */
public interface Prefetch {

  /** What to fetch, most wanted first. */
  List<Gap> request(Outlook outlook);

  /** How many slots the viewing moves between requests. */
  int period();
}
