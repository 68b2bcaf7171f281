package org.lamina.lab.zink;

import java.util.Arrays;
import java.util.Random;
import org.lamina.node.planner.strategy.prefetch.LayerProfile;

/** Which segments of a video are cached. */
final class Video implements LayerProfile {
  /** The chance, in each slot, of gaining a layer, and independently that of losing one. */
  private static final double RATE = 1 - 1 / Math.sqrt(3);

  /** For each slot, one bit for each layer. */
  private final int[] held;

  Video(int... heights) {
    held = Arrays.stream(heights).map(height -> (1 << height) - 1).toArray();
  }

  /** What a congestion-controlled transfer leaves: a birth-death walk from 0 to so many layers. */
  static Video random(Random random, int slots, int layers) {
    int[] heights = new int[slots];
    int height = random.nextInt(layers + 1);
    for (int slot = 0; slot < slots; slot++) {
      heights[slot] = height;
      int births = random.nextDouble() < RATE ? 1 : 0;
      int deaths = random.nextDouble() < RATE ? 1 : 0;
      height = Math.max(0, Math.min(layers, height + births - deaths));
    }
    return new Video(heights);
  }

  @Override
  public int slots() {
    return held.length;
  }

  @Override
  public int[] heights(int from, int to) {
    int[] heights = new int[to - from];
    Arrays.setAll(heights, i -> Integer.numberOfTrailingZeros(~held[from + i]));
    return heights;
  }

  int[] heights() {
    return heights(0, slots());
  }

  /** Says whether the segment was missing. */
  boolean add(int slot, int layer) {
    int before = held[slot];
    held[slot] |= 1 << layer;
    return held[slot] != before;
  }
}
