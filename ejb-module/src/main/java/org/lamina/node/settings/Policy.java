package org.lamina.node.settings;

import java.util.List;

/**
 * How the cache is run; also the CDI event that announces a change. A new component, with its
 * default and its check, is stored and can be changed through the API with no further code.
 *
 * @param cacheBytes the most that segment files may take
 * @param prefetchBlocks how far the prefetch window reaches ahead of a viewer
 */
public record Policy(long cacheBytes, String replacement, String prefetch, int prefetchBlocks) {
  private static final List<String> REPLACEMENTS = List.of("default", "segment-lru");
  private static final List<String> PREFETCHES = List.of("window", "none");

  public static final Policy DEFAULT = new Policy(10_000_000_000L, "default", "window", 5);

  public Policy {
    if (cacheBytes < 1_000_000) {
      throw new InvalidSetting("cacheBytes must be at least 1000000");
    }
    requireOneOf("replacement", replacement, REPLACEMENTS);
    requireOneOf("prefetch", prefetch, PREFETCHES);
    if (prefetchBlocks < 1 || prefetchBlocks > 60) {
      throw new InvalidSetting("prefetchBlocks must be from 1 to 60");
    }
  }

  private static void requireOneOf(String field, String value, List<String> names) {
    if (!names.contains(value)) {
      throw new InvalidSetting(field + " must be one of: " + String.join(", ", names));
    }
  }
}
