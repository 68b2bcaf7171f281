package org.lamina.node.planner.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.lamina.media.block.Block;
import org.lamina.media.time.Landmark;

/** A block with at least one segment on disk. */
public final class CachedBlock {
  private Block block;

  /** One bit for each layer on disk. */
  private int held;

  private boolean outgrown;

  CachedBlock(Block block) {
    this.block = block;
  }

  public Block block() {
    return block;
  }

  public int number() {
    return block.number();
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

  /**
   * Whether its recording has gained footage in the hole or after the end that it covers. It is
   * then fetched again, and played only if that fails.
   */
  public boolean isOutgrown() {
    return outgrown;
  }

  public void outgrow() {
    outgrown = true;
  }

  /** It has been fetched again, and is the same. */
  void confirm() {
    outgrown = false;
  }

  public boolean isWhole() {
    return playableLayers() == block.layers();
  }

  /** Whether it can be played with so many layers, or with all that it has. */
  public boolean hasLayers(int layers) {
    return playableLayers() >= Math.min(layers, block.layers());
  }

  public int topLayer() {
    return 31 - Integer.numberOfLeadingZeros(held);
  }

  /** Its grade: how many layers it reaches up to; all, if those above its top segment are empty. */
  int grade() {
    int grade = topLayer() + 1;
    while (grade > 0 && grade < block.layers() && block.bytes(grade) == 0) {
      grade++;
    }
    return grade;
  }

  public boolean isEmpty() {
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

  /** Whether a viewing can enter it at a place: a known frame must be its first. */
  boolean canStartAt(Landmark place) {
    return !place.hasFingerprint() || block.start().matches(place);
  }
}
