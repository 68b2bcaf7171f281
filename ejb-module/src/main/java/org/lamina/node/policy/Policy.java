package org.lamina.node.policy;

import jakarta.json.JsonObject;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.PositiveOrZero;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.popularity.LayerWeights;
import org.lamina.node.planner.popularity.PopularityMeasure;
import org.lamina.node.planner.strategy.prefetch.PrefetchPolicies;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicies;
import org.lamina.node.planner.strategy.retrieval.Retrieval;
import org.lamina.node.settings.Between;
import org.lamina.node.settings.Hours;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.settings.JsonRecords;
import org.lamina.node.settings.Networks;

/**
 * How the cache is run; also the CDI event that announces a change. A new component, with its
 * default and its check, is stored and can be changed through the API with no further code.
 * docs/reference/policies.md explains each.
 */
public record Policy(
    @Min(1_000_000) long cacheBytes,
    String replacement,
    String prefetch,
    @Between(min = 1, max = 60) int prefetchBlocks,
    @Between(min = 1, max = 100) int highWaterPercent,
    @Between(min = 1, max = 100) int lowWaterPercent,
    String popularity,
    @Between(min = 1, max = CENTURY_SECONDS) long popularityWindowSeconds,
    @Between(min = 0, max = CENTURY_SECONDS) long halfLifeSeconds,
    String layerWeights,
    @Between(min = 0, max = 1000) int headBlocks,
    @PositiveOrZero(message = "must not be negative") double headPopularity,
    @Between(min = 1, max = 60) int lookAheadBlocks,
    @Between(min = 1, max = 60) int periodBlocks,
    @Between(min = 1, max = 100) int backgroundFills,
    String offPeak,
    boolean adaptation,
    String networks,
    @Positive(message = A_SHARE) @DecimalMax(value = "1", message = A_SHARE) double beta,
    String retrieval,
    @Between(min = 0, max = 90) int webDiskPercent,
    @Between(min = 0, max = 100) int webLinkPercent,
    @Between(min = 3, max = 100) int inquiryBlocks,
    @Between(min = 0, max = 90) int markPercent,
    String embeddingSites) {
  private static final long CENTURY_SECONDS = 3_155_760_000L;
  private static final String A_SHARE = "must be above 0 and at most 1";

  /** Every other policy is made from this one by {@link #with}, which checks it. */
  public static final Policy DEFAULT =
      new Policy(
          10_000_000_000L,
          "default",
          "window",
          5,
          98,
          95,
          PopularityMeasure.WEIGHTED_HIT,
          604_800,
          0,
          "1",
          2,
          0.5,
          1,
          2,
          2,
          "22:00-06:00",
          true,
          "",
          1,
          "method3",
          10,
          25,
          15,
          20,
          "");

  /**
   * The same policy after a merge patch.
   *
   * @param changes by field name: a value, or null for the field's default
   * @throws InvalidSetting if a field is unknown, mistyped or out of range
   */
  public Policy with(Map<String, ? extends @Nullable Object> changes) {
    JsonObject fields = JsonRecords.patch(DEFAULT, JsonRecords.patch(this, changes));
    Policy next = JsonRecords.read(Policy.class, fields);
    next.check();
    return next;
  }

  /** The same, for values as the table and the history hold them. */
  public Policy withText(Map<String, String> changes) {
    return with(JsonRecords.fromText(Policy.class, changes));
  }

  /** By field name, in the order of their declaration. */
  public Map<String, Object> values() {
    return JsonRecords.values(this);
  }

  /** The fields that differ, in the order of their declaration. */
  public List<PolicyChange.Field> changesTo(Policy later) {
    Map<String, Object> then = later.values();
    return values().entrySet().stream()
        .filter(field -> !field.getValue().equals(then.get(field.getKey())))
        .map(
            field ->
                new PolicyChange.Field(
                    field.getKey(),
                    field.getValue().toString(),
                    String.valueOf(then.get(field.getKey()))))
        .toList();
  }

  /** What no annotation can say. */
  private void check() {
    requireOneOf("replacement", replacement, ReplacementPolicies.names());
    requireOneOf("prefetch", prefetch, PrefetchPolicies.names());
    if (lowWaterPercent > highWaterPercent) {
      throw new InvalidSetting("lowWaterPercent must not be above highWaterPercent");
    }
    requireOneOf("popularity", popularity, PopularityMeasure.names());
    if (LayerWeights.parse(layerWeights).isEmpty()) {
      throw new InvalidSetting(
          "layerWeights must be up to ten positive numbers, such as \"1, 0.8, 0.5\"");
    }
    if (Hours.parse(offPeak).isEmpty()) {
      throw new InvalidSetting(
          "offPeak must be two different times of day, such as \"22:00-06:00\"");
    }
    Networks.parse(networks);
    EmbeddingSites.parse(embeddingSites);
    requireOneOf("retrieval", retrieval, Retrieval.names());
  }

  private static void requireOneOf(String field, String value, List<String> names) {
    if (!names.contains(value)) {
      throw new InvalidSetting(field + " must be one of: " + String.join(", ", names));
    }
  }
}
