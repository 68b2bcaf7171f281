package org.lamina.node.planner.snapshot;

import java.util.List;
import org.lamina.media.block.Block;

/**
 * A block with at least one segment on disk.
 *
 * @param layers those whose segment files exist, in rising order
 * @param outgrown whether it is to be fetched again after a restart, since its recording has gained
 *     footage, or may
 */
public record HeldBlock(Block block, List<Integer> layers, boolean outgrown) {}
