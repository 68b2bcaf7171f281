package org.lamina.node.view;

import java.time.Instant;
import java.util.UUID;
import org.lamina.rtsp.api.TitleName;

/** Blocks that are kept for a peer, until it asks for others or the promise expires. */
public record Marked(String peer, UUID title, TitleName name, BlockRun blocks, Instant expires) {}
