package org.lamina.node.planner.snapshot;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.Trouble;
import org.lamina.media.block.SegmentId;
import org.lamina.media.title.TitleName;

/**
 * What decisions have asked for since the last time, to be carried out outside the planner's lock.
 *
 * @param standings the titles whose popularity or locks have changed, or whose preload has ended
 * @param choices each in place of any earlier one of its viewing and number
 * @param wakes the waiting viewings that are to ask for their block again
 * @param alarms the times at which the planner is to be told that a wait's deadline has come
 */
public record Effects(
    List<FillOrder> starts,
    List<Long> stops,
    List<SegmentId> drops,
    Set<CacheChange> changes,
    Set<UUID> standings,
    List<PeerOrder> orders,
    List<Choice> choices,
    List<Troubled> troubles,
    List<UUID> wakes,
    List<Instant> alarms) {
  /** An empty collector, for the planner's parts to add to. */
  public static Effects none() {
    return new Effects(
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new LinkedHashSet<>(),
        new LinkedHashSet<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>());
  }

  public void changed(UUID title, @Nullable Integer block) {
    changes.add(new CacheChange(title, block));
  }

  public void troubled(TitleName title, Trouble.Kind kind, String cause) {
    troubles.add(new Troubled(title, kind, cause));
  }

  /** Hands these effects over, and leaves none. */
  public Effects drain() {
    Effects taken =
        new Effects(
            List.copyOf(starts),
            List.copyOf(stops),
            List.copyOf(drops),
            Set.copyOf(changes),
            Set.copyOf(standings),
            List.copyOf(orders),
            List.copyOf(choices),
            List.copyOf(troubles),
            List.copyOf(wakes),
            List.copyOf(alarms));
    Stream.of(starts, stops, drops, changes, standings, orders, choices, troubles, wakes, alarms)
        .forEach(Collection::clear);
    return taken;
  }
}
