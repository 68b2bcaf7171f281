package org.lamina.node.planner.strategy.prefetch;

import java.util.Arrays;
import java.util.List;
import org.lamina.node.planner.snapshot.BlockRun;

/**
 * Zink's measure of how often, and how far, a cached title's quality changes. The runs that it is
 * given leave no slot out, and neighbours differ in their layers.
 */
public final class Spectrum {
  private Spectrum() {}

  /** Σ z(t) (h(t) − m)², where z(t) marks a step at t and m is the mean height after the steps. */
  public static double of(List<BlockRun> runs) {
    int[] afterSteps = runs.stream().skip(1).mapToInt(BlockRun::layers).toArray();
    double mean = Arrays.stream(afterSteps).average().orElse(0);
    return Arrays.stream(afterSteps).mapToDouble(height -> (height - mean) * (height - mean)).sum();
  }

  /** The mean number of layers. An empty title has the best spectrum too, so read both. */
  public static double meanQuality(List<BlockRun> runs) {
    long slots = runs.stream().mapToLong(BlockRun::slots).sum();
    return runs.stream().mapToLong(run -> (long) run.slots() * run.layers()).sum()
        / (double) Math.max(1, slots);
  }
}
