package org.lamina.node.plan;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.lamina.node.view.CacheChange;
import org.lamina.rtsp.api.FillOrder;
import org.lamina.rtsp.api.SegmentId;

/**
 * What decisions have asked for since the last time, to be carried out outside the planner's lock.
 */
public record Effects(
    List<FillOrder> starts, List<Long> stops, List<SegmentId> drops, Set<CacheChange> changes) {

  static Effects none() {
    return new Effects(
        new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new LinkedHashSet<>());
  }

  /** Hands these effects over, and leaves none. */
  Effects drain() {
    Effects taken =
        new Effects(
            List.copyOf(starts), List.copyOf(stops), List.copyOf(drops), Set.copyOf(changes));
    starts.clear();
    stops.clear();
    drops.clear();
    changes.clear();
    return taken;
  }
}
