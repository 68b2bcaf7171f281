package org.lamina.node.view;

import java.util.List;
import org.lamina.rtsp.api.Block;

/**
 * A block with at least one segment on disk.
 *
 * @param layers those whose segment files exist, in rising order
 * @param outgrown whether it is to be fetched again after a restart, since its recording has gained
 *     footage, or may
 */
public record HeldBlock(Block block, List<Integer> layers, boolean outgrown) {}
