package org.lamina.node.planner.strategy.retrieval;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RetrievalTest {
  @ParameterizedTest(name = "{7}")
  @CsvSource({
    "method1, 1, 2, 0, 6, 4, 6, equation 2",
    "method2, 1, 2, 0, 6, 4, 4, equation 3 by the demands",
    "method2, 1, 2, 0, 3, 4, 3, equation 3 by the link",
    "method3, 1, 2, 0, 6, 4, 2, equation 4",
    "method1, 1, 2, 2, 6, 4, 2, a hit",
    "method3, 0.5, 4, 2, 4, 4, 4, the link can meet the demand",
    "method1, 0.5, 4, 2, 3, 4, 2, the cached block is acceptable",
    "method1, 0.5, 4, 1, 3, 4, 3, equation 5",
    "method1, 0.75, 4, 1, 2, 4, 3, equation 6",
    "method3, 0.7, 10, 0, 0, 10, 7, equation 6 is exact",
    "method3, 0.01, 4, 0, 0, 4, 1, never nothing"
  })
  void followsThePaper(
      String method,
      double beta,
      int demand,
      int cached,
      int inTime,
      int peak,
      int layers,
      String what) {
    assertThat(
            Retrieval.named(method, beta)
                .layers(new Retrieval.Qualities(demand, cached, inTime, peak)))
        .as(what)
        .isEqualTo(layers);
  }
}
