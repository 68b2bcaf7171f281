package org.lamina.node.index;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.lamina.rtsp.api.Block;

/** A block with at least one segment on disk. */
public final class CachedBlock {
  private final CachedTitle title;
  private Block block;

  /** One bit for each layer on disk. */
  private int held;

  CachedBlock(CachedTitle title, Block block) {
    this.title = title;
    this.block = block;
  }

  public CachedTitle title() {
    return title;
  }

  public Block block() {
    return block;
  }

  public int number() {
    return block.id().number();
  }

  public boolean holds(int layer) {
    return (held & (1 << layer)) != 0;
  }

  public List<Integer> heldLayers() {
    return IntStream.range(0, block.layers()).filter(this::holds).boxed().toList();
  }

  /** How many layers, counted from the lowest, can be played. An empty layer lacks nothing. */
  public int playableLayers() {
    int layers = 0;
    while (layers < block.layers() && (holds(layers) || block.bytes(layers) == 0)) {
      layers++;
    }
    return layers;
  }

  public boolean isWhole() {
    return playableLayers() == block.layers();
  }

  public long heldBytes() {
    return heldLayers().stream().mapToLong(block::bytes).sum();
  }

  boolean isEmpty() {
    return held == 0;
  }

  /** Fills can differ in a layer's size, by the parameter sets and the packets at a seam. */
  void hold(int layer, long bytes) {
    held |= 1 << layer;
    if (bytes != block.bytes(layer)) {
      List<Long> sizes = new ArrayList<>(block.layerBytes());
      sizes.set(layer, bytes);
      block = new Block(block.id(), block.start(), block.end(), block.last(), sizes);
    }
  }

  void release(int layer) {
    held &= ~(1 << layer);
  }
}
