package org.lamina.node.planner.strategy.replacement;

import java.util.Arrays;
import org.lamina.node.planner.popularity.LayerWeights;

/**
 * What a block's layers save on the link when it is played once.
 *
 * <p>From a layered source, each layer saves its own bytes for every viewer who takes it, less what
 * it costs to fetch the others apart from it. From a stock origin, a block saves all its bytes for
 * a viewer who takes no more layers than it has, and nothing for any other: one missing layer costs
 * the whole block.
 */
final class Saving {
  /** Dropping the layers from one up loses this much saving for each byte that it frees. */
  record Cut(int fromLayer, double savedPerByte) {}

  /** By number of layers held, from 0. */
  private final double[] bytes;

  private final double[] saved;

  /**
   * @param sizes of the layers, in any one unit
   * @param takers the chance that a viewer takes just one layer, just two, and so on
   * @param splitting what a layered source takes, beside their bytes, for only some layers
   */
  Saving(double[] sizes, double[] takers, LayerWeights weights, boolean layered, double splitting) {
    bytes = new double[sizes.length + 1];
    saved = new double[sizes.length + 1];
    double whole = Arrays.stream(sizes).sum();
    double wanting = 1;
    double weighted = 0;
    double[] worth = new double[sizes.length + 1];
    for (int layer = 0; layer < sizes.length; layer++) {
      bytes[layer + 1] = bytes[layer] + sizes[layer];
      weighted += weights.of(layer) * sizes[layer];
      double gain =
          layered
              ? wanting * weights.of(layer) * sizes[layer]
              : takers[layer] * whole * weighted / Math.max(Double.MIN_NORMAL, bytes[layer + 1]);
      saved[layer + 1] = saved[layer] + gain;
      wanting = Math.max(0, wanting - takers[layer]);
      worth[layer + 1] = weighted / Math.max(Double.MIN_NORMAL, bytes[layer + 1]);
    }
    for (int held = 1; layered && splitting > 0 && held <= sizes.length; held++) {
      double spared = 0;
      for (int taken = 1; taken <= sizes.length; taken++) {
        spared += takers[taken - 1] * (extra(0, taken, splitting) - extra(held, taken, splitting));
      }
      saved[held] = Math.max(saved[held - 1], saved[held] + worth[held] * spared);
    }
  }

  /**
   * What a viewer's missing layers cost beyond their bytes. None cost more than the whole block.
   */
  private double extra(int held, int taken, double splitting) {
    double whole = bytes[bytes.length - 1];
    return taken <= held ? 0 : Math.min(splitting, whole - (bytes[taken] - bytes[held]));
  }

  /** The cheapest cut of a block with so many layers; of equals, the one that keeps most. */
  Cut cheapestCut(int layers) {
    Cut cheapest = new Cut(0, Double.POSITIVE_INFINITY);
    for (int from = layers - 1; from >= 0; from--) {
      double perByte = (saved[layers] - saved[from]) / (bytes[layers] - bytes[from]);
      if (perByte < cheapest.savedPerByte() * (1 - 1e-9)) {
        cheapest = new Cut(from, perByte);
      }
    }
    return cheapest;
  }
}
