package org.lamina.node.planner.strategy.retrieval;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Taniguchi's block retrieval (2004, section 2.2.2), with a number of layers as the quality.
 *
 * @param beta the share of its demand that a viewer accepts rather than wait
 */
public record Retrieval(Method method, double beta) {
  /** What to fetch when the link can meet the demand. */
  public enum Method {
    /** All that the link can bring in time. */
    METHOD1,
    /** As much of that as any viewer on the way to the block has taken. */
    METHOD2,
    /** What this viewer takes. */
    METHOD3
  }

  /**
   * One block, for one viewer.
   *
   * @param demand what the viewer's path carries, Q_pc
   * @param cached what is on disk, Q_cache
   * @param inTime what the source can send in the block's play time, Q_sp
   * @param peakDemand the most that any viewer who is still to play the block has taken
   */
  public record Qualities(int demand, int cached, int inTime, int peakDemand) {
    /** The share of the demand that can be met without delay. */
    public double alpha() {
      return Math.max(inTime, cached) / (double) demand;
    }
  }

  public static List<String> names() {
    return Arrays.stream(Method.values())
        .map(method -> method.name().toLowerCase(Locale.ROOT))
        .toList();
  }

  public static Retrieval named(String name, double beta) {
    return new Retrieval(Method.valueOf(name.toUpperCase(Locale.ROOT)), beta);
  }

  /** The layers to have: fetch them if that is more than is cached, and else serve the cache's. */
  public int layers(Qualities block) {
    if (block.cached() >= block.demand()) {
      return block.cached();
    }
    if (block.alpha() >= 1) {
      return switch (method) {
        case METHOD1 -> block.inTime();
        case METHOD2 -> Math.min(Math.max(block.peakDemand(), block.demand()), block.inTime());
        case METHOD3 -> block.demand();
      };
    }
    int acceptable = tolerable(beta, block.demand());
    return block.cached() >= acceptable ? block.cached() : Math.max(block.inTime(), acceptable);
  }

  /** The fewest layers that a viewer accepts rather than wait. */
  public static int tolerable(double beta, int demand) {
    // The margin keeps a product such as 0.7 * 10 from rounding up to the next layer.
    return Math.max(1, (int) Math.ceil(beta * demand - 1e-9));
  }
}
