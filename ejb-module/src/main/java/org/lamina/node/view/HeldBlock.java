package org.lamina.node.view;

import java.util.List;
import org.lamina.rtsp.api.Block;

/**
 * A block with at least one segment on disk.
 *
 * @param layers those whose segment files exist, in rising order
 */
public record HeldBlock(Block block, List<Integer> layers) {}
