package org.lamina.adapter.reader;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.TroubleListener;
import org.lamina.adapter.source.ReceivedBlocks;
import org.lamina.adapter.store.OpenBlocks;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.segment.UnreadableSegment;

/** Opens a block at the source that the beans have chosen. */
public record BlockOpener(
    OpenBlocks disk,
    BlockOpener.FillBlocks fills,
    ReceivedBlocks fetched,
    TroubleListener troubles) {
  /** The fills that run. */
  public interface FillBlocks {
    /** A hold on the block as soon as it has begun; empty if the fill does not have it. */
    CompletableFuture<Optional<BlockFrames>> await(long fill, BlockRequest request);
  }

  /**
   * Blocks on the disk; a fill's block completes the future later. Empty if the source turns out
   * not to have the block; fails if the source is a fill that has failed.
   *
   * @param titleLayers how many layers the title has
   */
  CompletableFuture<Optional<OpenedBlock>> open(
      BlockSource source, BlockRequest request, int titleLayers) {
    if (source instanceof BlockSource.Filling filling) {
      return fills
          .await(filling.fill(), request)
          .thenApply(
              found ->
                  found.map(
                      frames ->
                          new OpenedBlock(
                              frames,
                              source,
                              Math.min(titleLayers, frames.maxLayers()),
                              frames::release)));
    }
    if (source instanceof BlockSource.Fetched fetch) {
      return completedFuture(
          fetched
              .frames(fetch.fetch())
              .map(frames -> new OpenedBlock(frames, source, fetch.layers(), () -> {})));
    }
    try {
      OpenBlocks.Open open = disk.open((BlockSource.Stored) source);
      return completedFuture(
          Optional.of(new OpenedBlock(open.frames(), source, open.layers(), open::release)));
    } catch (UnreadableSegment unreadable) {
      troubles.segmentUnreadable(unreadable.segment(), String.valueOf(unreadable.getMessage()));
      return completedFuture(Optional.empty());
    }
  }
}
