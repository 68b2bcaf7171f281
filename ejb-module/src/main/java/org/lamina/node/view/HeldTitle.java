package org.lamina.node.view;

import java.util.List;
import java.util.UUID;
import org.lamina.rtsp.api.Title;

/** A title, with some or all of its blocks: rows of the cache table. */
public record HeldTitle(UUID id, Title title, List<HeldBlock> blocks) {}
