package org.lamina.node.planner.catalog;

import java.util.Arrays;
import org.lamina.media.block.Block;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;

/** What a title's blocks are like on average, from those that have passed through the node. */
public final class BlockAverages {
  private double[] layerBytes = new double[1];
  private double seconds;
  private int blocks;
  private double leadInSeconds;
  private int leadIns;
  private boolean described;
  private double statedBitsPerSecond;
  private double seenBitsPerSecond;
  private double splittingBytesPerSecond;

  public void observe(Block block) {
    widen(block.layers());
    for (int layer = 0; layer < block.layers(); layer++) {
      layerBytes[layer] += (double) block.bytes(layer);
    }
    seconds += block.end().time().minus(block.start().time()).seconds();
    blocks++;
  }

  /** A fill had to begin this long before the block that it was ordered for. */
  public void observeLeadIn(MediaTime length) {
    leadInSeconds += length.seconds();
    leadIns++;
  }

  public void observeSplitting(double bytesPerSecond) {
    splittingBytesPerSecond = bytesPerSecond;
  }

  /** What a fill of only some layers takes beside them: requests, headers and joined gaps. */
  public double splittingBytesPerSecond() {
    return splittingBytesPerSecond;
  }

  /** The title has at least this many layers. */
  public void widen(int layers) {
    if (layers > layerBytes.length) {
      layerBytes = Arrays.copyOf(layerBytes, layers);
    }
  }

  public int layers() {
    return layerBytes.length;
  }

  /** 0 until a block has been seen. */
  public double bytesPerSecond(int layer) {
    return seconds > 0 && layer < layerBytes.length ? layerBytes[layer] / seconds : 0;
  }

  /** The bytes of all layers for each second; 0 until enough has been seen to judge by. */
  public double likelyBytesPerSecond() {
    return blocks < 2 ? 0 : Arrays.stream(layerBytes).sum() / seconds;
  }

  /** A fill's origin has described the title, with this rate or with 0. */
  public void describe(long bitsPerSecond) {
    described = true;
    statedBitsPerSecond = (double) bitsPerSecond;
  }

  public boolean isDescribed() {
    return described;
  }

  /** A fill has taken this much for each second of it, whether or not its blocks can be stored. */
  public void observeRate(double bitsPerSecond) {
    seenBitsPerSecond = bitsPerSecond;
  }

  /** Whether its rate is known from its footage, and not just by its origin's word. */
  public boolean isMeasured() {
    return blocks >= 2 || seenBitsPerSecond > 0;
  }

  /** Of all layers, by the best evidence there is; 0 if there is none. */
  public double bitsPerSecond() {
    if (blocks >= 2) {
      return Byte.SIZE * likelyBytesPerSecond();
    }
    return seenBitsPerSecond > 0 ? seenBitsPerSecond : statedBitsPerSecond;
  }

  public double blockSeconds() {
    return blocks == 0 ? SlotGrid.STEP.seconds() : seconds / blocks;
  }

  /** A block's length until a lead-in has been seen, since a GOP is no longer than that. */
  public double leadInSeconds() {
    return leadIns == 0 ? blockSeconds() : leadInSeconds / leadIns;
  }
}
