package org.lamina.lab.zink;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.lamina.node.planner.snapshot.BlockRun;
import org.lamina.node.planner.strategy.prefetch.LayerProfile;
import org.lamina.node.planner.strategy.prefetch.Spectrum;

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
  public List<BlockRun> runs(int from, int to) {
    List<BlockRun> runs = new ArrayList<>();
    int first = from;
    for (int slot = from; slot < to; slot++) {
      if (slot + 1 == to || height(slot + 1) != height(slot)) {
        runs.add(new BlockRun(first, slot, height(slot)));
        first = slot + 1;
      }
    }
    return runs;
  }

  int[] heights() {
    return IntStream.range(0, slots()).map(this::height).toArray();
  }

  double spectrum() {
    return Spectrum.of(runs(0, slots()));
  }

  /** Says whether the segment was missing. */
  boolean add(int slot, int layer) {
    int before = held[slot];
    held[slot] |= 1 << layer;
    return held[slot] != before;
  }

  private int height(int slot) {
    return Integer.numberOfTrailingZeros(~held[slot]);
  }
}
