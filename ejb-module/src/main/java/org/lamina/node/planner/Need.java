package org.lamina.node.planner;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.peer.PeerState;

/**
 * A block that the disk lacks some layers of.
 *
 * @param watcher null for a preload or a repair
 * @param offered what each peer has of it
 * @param miss whether it is the next that a viewing plays
 * @param seek whether an origin could start at once, with no lead-in
 */
record Need(
    CachedTitle title,
    @Nullable ViewingState watcher,
    int slot,
    Map<PeerState, PeerHoldings.Offered> offered,
    @Nullable Transfer ordered,
    int cached,
    int preferred,
    Instant due,
    boolean miss,
    boolean seek) {}
