package org.lamina.node.planner.snapshot;

import java.util.UUID;
import org.lamina.media.title.TitleName;

/** A row of the remote table: blocks that a peer has said that it holds. */
public record OfferedBlocks(String peer, UUID title, TitleName name, BlockRun blocks) {}
