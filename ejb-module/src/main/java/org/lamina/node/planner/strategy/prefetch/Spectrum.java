package org.lamina.node.planner.strategy.prefetch;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Zink's measure of how often, and how far, a cached title's quality changes. */
public final class Spectrum {
  private Spectrum() {}

  /** Σ z(t) (h(t) − m)², where z(t) marks a step at t and m is the mean height after the steps. */
  public static double of(int[] heights) {
    int[] afterSteps =
        IntStream.range(1, heights.length)
            .filter(t -> heights[t] != heights[t - 1])
            .map(t -> heights[t])
            .toArray();
    double mean = Arrays.stream(afterSteps).average().orElse(0);
    return Arrays.stream(afterSteps).mapToDouble(height -> (height - mean) * (height - mean)).sum();
  }

  /** The mean number of layers. An empty title has the best spectrum too, so read both. */
  public static double meanQuality(int[] heights) {
    return Arrays.stream(heights).average().orElse(0);
  }
}
