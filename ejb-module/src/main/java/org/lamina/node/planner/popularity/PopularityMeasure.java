package org.lamina.node.planner.popularity;

import java.util.List;
import java.util.stream.IntStream;

/** A definition of a layer's popularity, over the sliding window. */
public interface PopularityMeasure {
  String WEIGHTED_HIT = "weighted-hit";
  String LAYER_WEIGHTED = "layer-weighted";

  double of(TitlePopularity watched, int layer);

  static List<String> names() {
    return List.of(WEIGHTED_HIT, LAYER_WEIGHTED);
  }

  static PopularityMeasure named(String name, LayerWeights weights) {
    return name.equals(LAYER_WEIGHTED) ? layerWeighted(weights) : weightedHit();
  }

  /** Rejaie et al. (1999): for each viewing, the layer's play time over the title's, 1 at most. */
  static PopularityMeasure weightedHit() {
    return (watched, layer) -> watched.window().hits(layer);
  }

  /**
   * Wang's: the bytes asked for of a layer over its size, weighted, and summed over the layer and
   * all that depend on it.
   */
  static PopularityMeasure layerWeighted(LayerWeights weights) {
    return (watched, layer) ->
        IntStream.range(layer, watched.window().layers())
            .mapToDouble(above -> weights.of(above) * watched.window().requested(above))
            .sum();
  }
}
