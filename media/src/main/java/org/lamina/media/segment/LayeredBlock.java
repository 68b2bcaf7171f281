package org.lamina.media.segment;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.UUID;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.layering.Layering;
import org.lamina.media.time.SlotGrid;

/**
 * A whole block, ready to be written as segments.
 *
 * @param layers the entries of its lowest layers, which need not be all of them
 */
public record LayeredBlock(Block block, List<List<Layering.Entry>> layers) {
  /** Sorts all the frames of a block into layers. */
  public static LayeredBlock of(UUID edition, Tracks tracks, BlockFrames whole) {
    List<List<Layering.Entry>> layers = Layering.split(tracks, whole);
    return new LayeredBlock(
        new Block(
            new BlockId(edition, SlotGrid.slot(whole.start().time().micros())),
            whole.start(),
            requireNonNull(whole.end()),
            whole.state() == BlockFrames.State.LAST,
            SegmentFormat.sizes(layers)),
        layers);
  }
}
