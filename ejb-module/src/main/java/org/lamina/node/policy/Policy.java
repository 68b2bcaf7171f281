package org.lamina.node.policy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.popularity.LayerWeights;
import org.lamina.node.planner.popularity.PopularityMeasure;
import org.lamina.node.planner.strategy.prefetch.PrefetchPolicies;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicies;
import org.lamina.node.planner.strategy.retrieval.Retrieval;
import org.lamina.node.settings.Hours;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.settings.Networks;

/**
 * How the cache is run; also the CDI event that announces a change. A new component, with its
 * default and its check, is stored and can be changed through the API with no further code.
 * docs/reference/policies.md explains each.
 */
public record Policy(
    long cacheBytes,
    String replacement,
    String prefetch,
    int prefetchBlocks,
    int highWaterPercent,
    int lowWaterPercent,
    String popularity,
    long popularityWindowSeconds,
    long halfLifeSeconds,
    String layerWeights,
    int headBlocks,
    double headPopularity,
    int lookAheadBlocks,
    int periodBlocks,
    int backgroundFills,
    String offPeak,
    boolean adaptation,
    String networks,
    double beta,
    String retrieval,
    int webDiskPercent,
    int webLinkPercent,
    int inquiryBlocks,
    int markPercent) {

  private static final long CENTURY_SECONDS = 3_155_760_000L;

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
          "22:00-06:00");

  public Policy {
    if (cacheBytes < 1_000_000) {
      throw new InvalidSetting("cacheBytes must be at least 1000000");
    }
    requireOneOf("replacement", replacement, ReplacementPolicies.names());
    requireOneOf("prefetch", prefetch, PrefetchPolicies.names());
    requireWithin("prefetchBlocks", prefetchBlocks, 1, 60);
    requireWithin("highWaterPercent", highWaterPercent, 1, 100);
    requireWithin("lowWaterPercent", lowWaterPercent, 1, 100);
    if (lowWaterPercent > highWaterPercent) {
      throw new InvalidSetting("lowWaterPercent must not be above highWaterPercent");
    }
    requireOneOf("popularity", popularity, PopularityMeasure.names());
    requireWithin("popularityWindowSeconds", popularityWindowSeconds, 1, CENTURY_SECONDS);
    requireWithin("halfLifeSeconds", halfLifeSeconds, 0, CENTURY_SECONDS);
    if (LayerWeights.parse(layerWeights).isEmpty()) {
      throw new InvalidSetting(
          "layerWeights must be up to ten positive numbers, such as \"1, 0.8, 0.5\"");
    }
    requireWithin("headBlocks", headBlocks, 0, 1000);
    if (headPopularity < 0) {
      throw new InvalidSetting("headPopularity must not be negative");
    }
    requireWithin("lookAheadBlocks", lookAheadBlocks, 1, 60);
    requireWithin("periodBlocks", periodBlocks, 1, 60);
    requireWithin("backgroundFills", backgroundFills, 1, 100);
    if (Hours.parse(offPeak).isEmpty()) {
      throw new InvalidSetting(
          "offPeak must be two different times of day, such as \"22:00-06:00\"");
    }
    Networks.parse(networks);
    if (!(beta > 0 && beta <= 1)) {
      throw new InvalidSetting("beta must be above 0 and at most 1");
    }
    requireOneOf("retrieval", retrieval, Retrieval.names());
    requireWithin("webDiskPercent", webDiskPercent, 0, 90);
    requireWithin("webLinkPercent", webLinkPercent, 0, 100);
    requireWithin("inquiryBlocks", inquiryBlocks, 3, 100);
    requireWithin("markPercent", markPercent, 0, 90);
  }

  /** With the defaults for peers. */
  public Policy(
      long cacheBytes,
      String replacement,
      String prefetch,
      int prefetchBlocks,
      int highWaterPercent,
      int lowWaterPercent,
      String popularity,
      long popularityWindowSeconds,
      long halfLifeSeconds,
      String layerWeights,
      int headBlocks,
      double headPopularity,
      int lookAheadBlocks,
      int periodBlocks,
      int backgroundFills,
      String offPeak,
      boolean adaptation,
      String networks,
      double beta,
      String retrieval,
      int webDiskPercent,
      int webLinkPercent) {
    this(
        cacheBytes,
        replacement,
        prefetch,
        prefetchBlocks,
        highWaterPercent,
        lowWaterPercent,
        popularity,
        popularityWindowSeconds,
        halfLifeSeconds,
        layerWeights,
        headBlocks,
        headPopularity,
        lookAheadBlocks,
        periodBlocks,
        backgroundFills,
        offPeak,
        adaptation,
        networks,
        beta,
        retrieval,
        webDiskPercent,
        webLinkPercent,
        15,
        20);
  }

  /** With the defaults for adaptation, retrieval and web objects. */
  public Policy(
      long cacheBytes,
      String replacement,
      String prefetch,
      int prefetchBlocks,
      int highWaterPercent,
      int lowWaterPercent,
      String popularity,
      long popularityWindowSeconds,
      long halfLifeSeconds,
      String layerWeights,
      int headBlocks,
      double headPopularity,
      int lookAheadBlocks,
      int periodBlocks,
      int backgroundFills,
      String offPeak) {
    this(
        cacheBytes,
        replacement,
        prefetch,
        prefetchBlocks,
        highWaterPercent,
        lowWaterPercent,
        popularity,
        popularityWindowSeconds,
        halfLifeSeconds,
        layerWeights,
        headBlocks,
        headPopularity,
        lookAheadBlocks,
        periodBlocks,
        backgroundFills,
        offPeak,
        true,
        "",
        1,
        "method3",
        10,
        25);
  }

  /**
   * The same policy with some fields changed.
   *
   * @param changes by field name: a String, Boolean or Number, or null for the field's default
   * @throws InvalidSetting if a field is unknown, mistyped or out of range
   */
  public Policy with(Map<String, ? extends @Nullable Object> changes) {
    return PolicyFields.patch(this, new HashMap<>(changes));
  }

  private static void requireWithin(String field, long value, long min, long max) {
    if (value < min || value > max) {
      throw new InvalidSetting(field + " must be from " + min + " to " + max);
    }
  }

  private static void requireOneOf(String field, String value, List<String> names) {
    if (!names.contains(value)) {
      throw new InvalidSetting(field + " must be one of: " + String.join(", ", names));
    }
  }
}
