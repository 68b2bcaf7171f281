package org.lamina.web.console.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.node.policy.Policy;

class CacheLossTest {
  private static final long MB = 1_000_000;

  /** In a cache of 100 MB, whose marks are at 98 and 95, and which gives web objects 10. */
  @ParameterizedTest
  @CsvSource({"98, 0, 0, 0", "200, 0, 0, 105", "200, 99, 0, 101", "50, 0, 30, 20", "90, 0, 30, 25"})
  void whatDoesNotFitGoesDownToTheLowMark(long video, long pinned, long web, long lost) {
    Policy policy = Policy.DEFAULT.with(Map.of("cacheBytes", 100 * MB));

    assertThat(CacheLoss.bytes(policy, video * MB, pinned * MB, web * MB)).isEqualTo(lost * MB);
  }
}
