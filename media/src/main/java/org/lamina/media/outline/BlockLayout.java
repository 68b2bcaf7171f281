package org.lamina.media.outline;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.lamina.media.block.Block;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.layering.Layering;
import org.lamina.media.segment.LayeredBlock;
import org.lamina.media.segment.SegmentFormat;

/** A movie's block, and the place in its layers of each frame that is given of it. */
public final class BlockLayout {
  private final Block block;
  private final BlockOutliner.Outline outline;
  private final List<List<Layering.Entry>> layers;
  private final int wanted;
  private final List<Frame> order;
  private final Set<Frame> leftOut;

  /**
   * @param layers all of them, in outlines or in frames of the cache
   * @param order those outlines and frames, as they are given
   * @param leftOut those of them that turn out to be damaged
   */
  BlockLayout(
      Block block,
      BlockOutliner.Outline outline,
      List<List<Layering.Entry>> layers,
      int wanted,
      List<Frame> order,
      Set<Frame> leftOut) {
    this.block = block;
    this.outline = outline;
    this.layers = layers;
    this.wanted = wanted;
    this.order = order;
    this.leftOut = leftOut;
  }

  /** Of a remote file, the sizes of layers that have not been read may be a little out. */
  public Block block() {
    return block;
  }

  /** False if it has no key frame, is too long, or lacks sound that came too late. */
  public boolean isWhole() {
    return outline.whole();
  }

  public boolean isTooLong() {
    return outline.frames().bytes() > BlockFrames.MAX_BYTES;
  }

  public boolean endsOpen() {
    return outline.frames().endsOpen();
  }

  /** What it costs in bytes, beside their own, to fetch only some layers at a price a range. */
  public long splittingCost(int rangeCost) {
    return layers.stream()
        .skip(1)
        .flatMap(List::stream)
        .mapToLong(picture -> Math.min(rangeCost, picture.frame().length()))
        .sum();
  }

  /** Sorts the frames of all its chunks, or copies of them in the same order, into their layers. */
  public LayeredBlock layered(List<Frame> frames) {
    IdentityHashMap<Frame, Frame> read = new IdentityHashMap<>(frames.size());
    Iterator<Frame> given = frames.iterator();
    order.stream()
        .filter(any -> !leftOut.contains(any))
        .forEach(any -> read.put(any, given.next()));
    List<List<Layering.Entry>> all = new ArrayList<>(layers);
    for (int layer = 0; layer < wanted; layer++) {
      List<Layering.Entry> entries = new ArrayList<>();
      for (Layering.Entry entry : layers.get(layer)) {
        Frame frame = read.get(entry.frame());
        if (frame != null) {
          entries.add(new Layering.Entry(entry.ordinal(), frame));
        }
      }
      all.set(layer, entries);
    }
    return new LayeredBlock(
        new Block(block.id(), block.start(), block.end(), block.last(), SegmentFormat.sizes(all)),
        List.copyOf(all.subList(0, wanted)));
  }

  BlockOutliner.Outline outline() {
    return outline;
  }

  List<Frame> order() {
    return order;
  }

  static Set<Frame> identitySet() {
    return Collections.newSetFromMap(new IdentityHashMap<>());
  }
}
