package org.lamina.node.planner.snapshot;

import java.util.List;
import java.util.UUID;
import org.lamina.media.title.Title;

/** A title, with some or all of its blocks: rows of the cache table. */
public record HeldTitle(UUID id, Title title, List<HeldBlock> blocks) {}
