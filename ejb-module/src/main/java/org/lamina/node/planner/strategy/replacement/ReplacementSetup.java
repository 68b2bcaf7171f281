package org.lamina.node.planner.strategy.replacement;

import org.lamina.node.planner.popularity.LayerWeights;
import org.lamina.node.planner.popularity.Popularity;

/** What a replacement policy is made with. */
public record ReplacementSetup(Terms terms, Popularity popularity, ReplacementContext inUse) {
  /**
   * The parameters of a policy.
   *
   * @param measure the name of a {@code PopularityMeasure}
   * @param headSlots how much of a title's start Rejaie's policies keep
   * @param headPopularity the popularity from which they keep it
   * @param windowSlots the length of the prefetch window (Taniguchi's P)
   * @param querySlots how many slots a query to a peer covers (Taniguchi's I)
   */
  public record Terms(
      String measure,
      LayerWeights weights,
      int headSlots,
      double headPopularity,
      int windowSlots,
      int querySlots) {}
}
