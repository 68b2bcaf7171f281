package org.lamina.node.planner;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.Trouble;
import org.lamina.media.block.SegmentId;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.snapshot.CacheChange;
import org.lamina.node.planner.snapshot.Choice;
import org.lamina.node.planner.snapshot.Troubled;

/**
 * What decisions have asked for since the last time, to be carried out outside the planner's lock.
 *
 * @param standings the titles whose popularity or locks have changed, or whose preload has ended
 * @param choices each in place of any earlier one of its viewing and number
 */
public record Effects(
    List<FillOrder> starts,
    List<Long> stops,
    List<SegmentId> drops,
    Set<CacheChange> changes,
    Set<UUID> standings,
    List<PeerOrder> orders,
    List<Choice> choices,
    List<Troubled> troubles) {
  static Effects none() {
    return new Effects(
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new LinkedHashSet<>(),
        new LinkedHashSet<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>());
  }

  void troubled(CachedTitle title, Trouble.Kind kind, String cause) {
    troubles.add(new Troubled(title.name(), kind, cause));
  }

  /** Hands these effects over, and leaves none. */
  Effects drain() {
    Effects taken =
        new Effects(
            List.copyOf(starts),
            List.copyOf(stops),
            List.copyOf(drops),
            Set.copyOf(changes),
            Set.copyOf(standings),
            List.copyOf(orders),
            List.copyOf(choices),
            List.copyOf(troubles));
    Stream.of(starts, stops, drops, changes, standings, orders, choices, troubles)
        .forEach(Collection::clear);
    return taken;
  }
}
