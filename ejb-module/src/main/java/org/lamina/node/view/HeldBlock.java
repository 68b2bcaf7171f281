package org.lamina.node.view;

import java.util.List;
import org.lamina.rtsp.api.Block;

/**
 * A block with at least one segment on disk.
 *
 * @param layers those whose segment files exist, in rising order
 * @param outgrown whether it is to be fetched again, since its recording has gained footage
 */
public record HeldBlock(Block block, List<Integer> layers, boolean outgrown) {}
