package org.lamina.rtsp.api;

/** Where a viewing's next block comes from. */
public sealed interface Supply {
  /** From the segment files of the lowest {@code layers} layers. */
  record Stored(Block block, int layers) implements Supply {}

  /** From a fill, frame by frame as it arrives. */
  record Filling(long fill) implements Supply {}
}
