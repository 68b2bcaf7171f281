package org.lamina.node.planner.snapshot;

import java.time.Instant;
import java.util.UUID;
import org.lamina.media.title.TitleName;

/** Blocks that are kept for a peer, until it asks for others or the promise expires. */
public record MarkedBlocks(
    String peer, UUID title, TitleName name, BlockRun blocks, Instant expires) {}
