package org.lamina.media.block;

/** Names one layer of one block. */
public record SegmentId(BlockId block, int layer) {}
