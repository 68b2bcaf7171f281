package org.lamina.node.planner.sourcing;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.link.PeerState;
import org.lamina.node.planner.peer.RunningFetch;
import org.lamina.node.planner.viewing.ViewingState;

/**
 * A block that the disk lacks some layers of.
 *
 * @param viewing for which it is needed; null for a preload or a repair
 * @param offered what each peer has of it
 * @param ordered the fetch that has been ordered for it, if any
 * @param cached how many of its layers are on disk
 * @param preferred how many are wanted
 * @param miss whether it is the next that the viewing plays
 * @param seek whether an origin could start at once, with no lead-in
 */
public record MissingBlock(
    CachedTitle title,
    @Nullable ViewingState viewing,
    int slot,
    Map<PeerState, PeerHoldings.Offered> offered,
    @Nullable RunningFetch ordered,
    int cached,
    int preferred,
    Instant due,
    boolean miss,
    boolean seek) {}
