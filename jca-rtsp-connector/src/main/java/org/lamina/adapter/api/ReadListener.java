package org.lamina.adapter.api;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;

/** Decides where each block of a viewing comes from, and hears what was played. */
public interface ReadListener extends TroubleListener {

  /** What a viewing is allowed now. Asked before each {@link #chooseSource}. */
  ViewingLimits limits(UUID viewing);

  /** The blocks of an edition that have a segment on disk, in order. */
  List<Block> cachedBlocks(UUID edition);

  /** A viewing needs a block, usually one block ahead of its play position. */
  BlockSource chooseSource(BlockRequest request) throws Refusal;

  /**
   * Does in one call to the beans what a viewing needs for each block: {@link #played} for some
   * parts, {@link #limits}, and {@link #chooseSource} for the request that suits those.
   */
  default BlockSource advance(
      UUID viewing, List<PlayedPart> parts, Function<ViewingLimits, BlockRequest> request)
      throws Refusal {
    for (PlayedPart part : parts) {
      played(viewing, part);
    }
    return chooseSource(request.apply(limits(viewing)));
  }

  /** A fill has failed a request: whether {@link #chooseSource} would name another source. */
  boolean hasAnotherSource(BlockRequest request);

  /** No source is left: those of the block's lowest layers that are on disk, if any. */
  Optional<BlockSource.Stored> fallback(BlockRequest request) throws Refusal;

  /** A viewing has finished with a block, or has paused, moved or ended in it. */
  void played(UUID viewing, PlayedPart part);
}
