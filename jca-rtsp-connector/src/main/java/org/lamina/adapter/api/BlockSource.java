package org.lamina.adapter.api;

import org.lamina.media.block.Block;

/** Where a viewing's next block comes from. */
public sealed interface BlockSource {
  /** From the segment files of the lowest {@code layers} layers. */
  record Stored(Block block, int layers) implements BlockSource {}

  /** From a fill, frame by frame as it arrives. */
  record Filling(long fill) implements BlockSource {}

  /** From memory, where a fetch has put the lowest {@code layers} layers. */
  record Fetched(long fetch, int layers) implements BlockSource {}

  /** Not decided yet: ask again after {@link MediaCommands#wake}. */
  record Waiting() implements BlockSource {}
}
