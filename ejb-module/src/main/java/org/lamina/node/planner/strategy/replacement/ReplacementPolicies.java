package org.lamina.node.planner.strategy.replacement;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The replacement policies by name. */
public final class ReplacementPolicies {

  /** Makes the replacement policy of a name. */
  public interface Factory {
    ReplacementPolicy create(String name, ReplacementSetup setup);
  }

  private static final Map<String, Function<ReplacementSetup, ReplacementPolicy>> ALL =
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

  public static ReplacementPolicy create(String name, ReplacementSetup setup) {
    return requireNonNull(ALL.get(name), name).apply(setup);
  }
}
