package org.lamina.lab.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicies;
import org.lamina.node.simulation.model.Workload;

/**
 * What the default policy promises, on five seeds. To keep this short, every policy runs on the
 * first seed, and only its winner among the others goes on to the rest.
 */
class TargetsTest {
  private static final int SEEDS = 5;

  @Test
  void onMochasWorkload() {
    List<Workload> workloads = LongStream.rangeClosed(1, SEEDS).mapToObj(Mocha::workload).toList();
    Comparison first =
        Comparison.of(Mocha.contenders(), workloads.subList(0, 1), Mocha.CACHE_SHARE);
    Comparison rest =
        Comparison.of(
            List.of(
                Contender.DEFAULT,
                first.rival().contender(),
                first.named("segment-lru").contender()),
            workloads.subList(1, SEEDS),
            Mocha.CACHE_SHARE);

    for (Comparison comparison : List.of(first, rest)) {
      assertAtMost(0.8, comparison.ours(), comparison.named("segment-lru"));
      assertAtMost(1.02, comparison.ours(), comparison.rival());
      assertThat(Mocha.correlation(comparison.ours())).isGreaterThan(0.8);
    }
    assertAtMost(1, first.named("clairvoyant"), first.ours());
    assertThat(first.table(true).csv()).startsWith("policy,origin_byte_ratio,");
    assertThat(first.scores())
        .extracting(Score::name)
        .containsAll(ReplacementPolicies.names())
        .contains("rejaie-wang", "unbounded");
  }

  @Test
  void fromAStockOrigin() {
    List<Workload> workloads =
        LongStream.rangeClosed(1, SEEDS).mapToObj(StockOrigin::workload).toList();
    Comparison first =
        Comparison.of(StockOrigin.contenders(), workloads.subList(0, 1), StockOrigin.cacheShare());
    Comparison rest =
        Comparison.of(
            List.of(Contender.DEFAULT, first.rival().contender()),
            workloads.subList(1, SEEDS),
            StockOrigin.cacheShare());

    assertAtMost(1.02, first.ours(), first.rival());
    assertAtMost(1.02, rest.ours(), rest.rival());
  }

  private static void assertAtMost(double factor, Score score, Score other) {
    for (int seed = 0; seed < score.outcomes().size(); seed++) {
      assertThat(score.outcomes().get(seed).originByteRatio())
          .as("%s against %s", score.name(), other.name())
          .isLessThanOrEqualTo(factor * other.outcomes().get(seed).originByteRatio());
    }
  }
}
