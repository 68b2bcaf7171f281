package org.lamina.lab.victim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicies;

class FullCacheTest {
  static List<String> policies() {
    return ReplacementPolicies.names();
  }

  @ParameterizedTest
  @MethodSource("policies")
  void theBenchmarksCacheStaysFullAndKeepsEvicting(String policy) {
    for (VictimBenchmark.Library library : VictimBenchmark.Library.values()) {
      FullCache cache = library.fill(policy, 10_000);

      for (int step = 0; step < 5000; step++) {
        cache.step();
      }

      assertThat(cache.segments()).isBetween(8000, 10_000);
      assertThat(cache.victims()).isPositive();
    }
  }

  @ParameterizedTest
  @MethodSource("policies")
  void aPolicyLooksAtNoMoreTitlesInALargerCache(String policy) {
    assertThat(looks(policy, 200_000)).isLessThan(looks(policy, 10_000) * 3 / 2);
  }

  private static long looks(String policy, int segments) {
    FullCache cache = VictimBenchmark.Library.SHORT.fill(policy, segments);
    long before = cache.looks();
    for (int step = 0; step < 5000; step++) {
      cache.step();
    }
    return cache.looks() - before;
  }
}
