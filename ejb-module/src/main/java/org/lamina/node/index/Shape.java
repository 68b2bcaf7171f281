package org.lamina.node.index;

import java.util.Arrays;
import org.lamina.rtsp.api.Block;
import org.lamina.rtsp.api.Grid;
import org.lamina.rtsp.api.MediaTime;

/** What a title's blocks are like on average, from those that have passed through the node. */
public final class Shape {
  private double[] layerBytes = new double[1];
  private double seconds;
  private int blocks;
  private double leadInSeconds;
  private int leadIns;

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

  public double blockSeconds() {
    return blocks == 0 ? Grid.STEP.seconds() : seconds / blocks;
  }

  /** A block's length until a lead-in has been seen, since a GOP is no longer than that. */
  public double leadInSeconds() {
    return leadIns == 0 ? blockSeconds() : leadInSeconds / leadIns;
  }
}
