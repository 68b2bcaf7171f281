package org.lamina.node.planner.peer;

import java.time.Instant;
import org.lamina.media.block.Block;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.link.PeerState;

/**
 * What to order from a peer: a block's lowest layers, less those on disk.
 *
 * @param block in the peer's edition
 * @param miss whether a viewer waits for it
 */
public record FetchPlan(
    PeerState peer, CachedTitle title, Block block, int layers, boolean miss, Instant due) {}
