package org.lamina.rtsp.api;

/** Names one layer of one block. */
public record SegmentId(BlockId block, int layer) {}
