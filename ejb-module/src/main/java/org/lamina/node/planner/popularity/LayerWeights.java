package org.lamina.node.planner.popularity;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.lamina.node.planner.catalog.CachedTitle;

/** What a byte of each layer is worth, from layer 0 up. The last weight holds for higher layers. */
public record LayerWeights(List<Double> weights) {
  private static final Pattern WEIGHT = Pattern.compile("\\d{1,4}(\\.\\d{1,6})?");

  /** Empty unless the text is up to ten positive numbers with commas between them. */
  public static Optional<LayerWeights> parse(String text) {
    List<String> parts = Arrays.stream(text.split(",", -1)).map(String::strip).toList();
    return parts.size() <= CachedTitle.MAX_LAYERS
            && parts.stream()
                .allMatch(part -> WEIGHT.matcher(part).matches() && Double.parseDouble(part) > 0)
        ? Optional.of(new LayerWeights(parts.stream().map(Double::valueOf).toList()))
        : Optional.empty();
  }

  public double of(int layer) {
    return weights.get(Math.min(layer, weights.size() - 1));
  }
}
