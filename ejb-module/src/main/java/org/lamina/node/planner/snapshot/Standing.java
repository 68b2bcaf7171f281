package org.lamina.node.planner.snapshot;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.UUID;

/**
 * A title's rows of the popularity table.
 *
 * @param memory all that the policies remember of it, from which these figures follow at any time
 */
public record Standing(UUID title, List<Layer> layers, ByteBuffer memory) {

  /**
   * One row.
   *
   * @param popularity by the policy's measure: one of the next two
   * @param locked whether a viewing under way has played the layer
   */
  public record Layer(
      int layer, double popularity, double weightedHit, double layerWeighted, boolean locked) {}
}
