package org.lamina.rtsp.api;

/** Where a viewing's next block comes from. */
public sealed interface Supply {
  /** From the segment files of the lowest {@code layers} layers. */
  record Stored(Block block, int layers) implements Supply {}

  /** From a fill, frame by frame as it arrives. */
  record Filling(long fill) implements Supply {}

  /** From memory, where a fetch has put the lowest {@code layers} layers. */
  record Fetched(long fetch, int layers) implements Supply {}

  /** From a peer, perhaps: ask again after so long. */
  record Later(int millis) implements Supply {}
}
