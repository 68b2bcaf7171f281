package org.lamina.node.planner.strategy.prefetch;

import java.util.List;

/**
 * What a prefetch policy sees of one viewing.
 *
 * @param position the slot that it is at
 * @param lookAhead how many slots pass before a request is answered
 * @param layers how many it takes
 */
public record ViewingOutlook(LayerProfile profile, int position, int lookAhead, int layers) {

  /** The first slot that can still arrive in time. */
  int reachable() {
    return position + lookAhead;
  }

  List<Gap> gaps(int from, int to) {
    return profile.gaps(layers, from, to);
  }
}
