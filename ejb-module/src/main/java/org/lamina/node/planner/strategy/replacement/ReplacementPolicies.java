package org.lamina.node.planner.strategy.replacement;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.lamina.node.planner.popularity.LayerWeights;
import org.lamina.node.planner.popularity.Popularity;
import org.lamina.node.planner.popularity.PopularityMeasure;

/** The replacement policies by name. */
public final class ReplacementPolicies {

  /**
   * The parameters of a policy.
   *
   * @param measure the name of a {@link PopularityMeasure}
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

  /** What a policy is made with. */
  public record Context(Terms terms, Popularity popularity, ReplacementContext inUse) {}

  /** Makes the replacement policy of a name. */
  public interface Factory {
    ReplacementPolicy create(String name, Context context);
  }

  private static final Map<String, Function<Context, ReplacementPolicy>> ALL =
      new LinkedHashMap<>();

  static {
    ALL.put("default", ExpectedSaving::new);
    ALL.put("rejaie", LayerTails::new);
    ALL.put("rejaie-heads", TitleTails::new);
    ALL.put("rejaie-blocks", UnpopularBlocks::new);
    ALL.put("taniguchi", LongestRun::new);
    ALL.put("taniguchi-peers", LastBlocks::new);
    ALL.put("title-lru", TitleLru::new);
    ALL.put("segment-lru", SegmentLru::new);
  }

  private ReplacementPolicies() {}

  public static List<String> names() {
    return List.copyOf(ALL.keySet());
  }

  public static ReplacementPolicy create(String name, Context context) {
    return requireNonNull(ALL.get(name), name).apply(context);
  }
}
