package org.lamina.node.planner.strategy.prefetch;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The prefetch policies by name. */
public final class PrefetchPolicies {
  /** Fetches nothing before a viewer waits for it. */
  public static final String NONE = "none";

  private static final String IN_ORDER_OF_PLAY = "window";

  /**
   * The parameters of a policy, in slots.
   *
   * @param length of the window; for Zink's orders also the time between requests
   * @param period between Mocha's requests
   */
  public record Terms(int length, int period) {}

  private static final Comparator<Gap> LOWEST = Comparator.comparingInt(Gap::layer);
  private static final Comparator<Gap> SHORTEST = Comparator.comparingInt(Gap::length);
  private static final Map<String, Function<Terms, PrefetchPolicy>> ALL = new LinkedHashMap<>();

  static {
    ALL.put(IN_ORDER_OF_PLAY, terms -> new NextBlocks(terms.length()));
    ALL.put(
        "mocha",
        terms -> new SlidingWindow(terms.length(), Math.min(terms.period(), terms.length())));
    ALL.put("w-llf", terms -> new SlidingWindow(terms.length(), terms.length()));
    ALL.put("u-llf", terms -> new Unrestricted(LOWEST, terms.length(), false));
    ALL.put(
        "u-sg-llf",
        terms -> new Unrestricted(SHORTEST.thenComparing(LOWEST), terms.length(), false));
    ALL.put(
        "u-ll-sgf",
        terms -> new Unrestricted(LOWEST.thenComparing(SHORTEST), terms.length(), false));
    ALL.put(
        "tu-sg-llf",
        terms -> new Unrestricted(SHORTEST.thenComparing(LOWEST), terms.length(), true));
    ALL.put(NONE, terms -> new SlidingWindow(0, 1));
  }

  private PrefetchPolicies() {}

  /** Whether a policy ranks the gaps of each layer apart. */
  public static boolean ordersLayers(String name) {
    return !name.equals(IN_ORDER_OF_PLAY) && !name.equals(NONE);
  }

  public static List<String> names() {
    return List.copyOf(ALL.keySet());
  }

  public static PrefetchPolicy create(String name, Terms terms) {
    return requireNonNull(ALL.get(name), name).apply(terms);
  }
}
