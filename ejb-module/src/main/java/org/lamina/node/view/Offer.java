package org.lamina.node.view;

import java.util.UUID;
import org.lamina.rtsp.api.TitleName;

/** A row of the remote table: blocks that a peer has said that it holds. */
public record Offer(String peer, UUID title, TitleName name, BlockRun blocks) {}
