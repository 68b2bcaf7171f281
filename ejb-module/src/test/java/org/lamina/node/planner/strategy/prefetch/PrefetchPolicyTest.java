package org.lamina.node.planner.strategy.prefetch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.node.planner.snapshot.BlockRun;

class PrefetchPolicyTest {
  /** Layers on disk in slots 0 to 11, of 3. */
  private static final int[] HEIGHTS = {3, 2, 3, 3, 1, 1, 1, 3, 2, 3, 0, 3};

  private static final LayerProfile PROFILE =
      new LayerProfile() {
        @Override
        public int slots() {
          return HEIGHTS.length;
        }

        @Override
        public List<BlockRun> runs(int from, int to) {
          return runsOf(from, Arrays.copyOfRange(HEIGHTS, from, to));
        }
      };

  /** A gap is written layer@from+length. The viewer is in slot 2, and a request takes 3 slots. */
  @ParameterizedTest
  @CsvSource({
    "none,      1, ''",
    "window,    1, 1@4+3 2@4+3",
    "mocha,     2, 1@5+2 2@5+2 2@8+1",
    "w-llf,     4, 1@5+2 2@5+2 2@8+1",
    "u-llf,     4, 0@10+1 1@5+2 1@10+1 2@5+2 2@8+1 2@10+1",
    "u-sg-llf,  4, 0@10+1 1@10+1 2@8+1 2@10+1 1@5+2 2@5+2",
    "u-ll-sgf,  4, 0@10+1 1@10+1 1@5+2 2@8+1 2@10+1 2@5+2",
    "tu-sg-llf, 4, 0@10+1 1@10+1 2@1+1 2@8+1 2@10+1 1@4+3 2@4+3"
  })
  void ordersTheGaps(String name, int period, String gaps) {
    PrefetchPolicy prefetch = PrefetchPolicies.create(name, new PrefetchPolicies.Terms(4, 2));
    assertThat(prefetch.period()).isEqualTo(period);
    assertThat(
            prefetch.request(new ViewingOutlook(PROFILE, 2, 3, 3)).stream()
                .map(gap -> gap.layer() + "@" + gap.from() + "+" + gap.length())
                .collect(Collectors.joining(" ")))
        .isEqualTo(gaps);
  }

  @Test
  void asksForNoLayerThatTheViewerDoesNotTakeAndNothingPastTheEnd() {
    PrefetchPolicy prefetch = PrefetchPolicies.create("u-llf", new PrefetchPolicies.Terms(4, 2));
    assertThat(prefetch.request(new ViewingOutlook(PROFILE, 0, 1, 1)))
        .containsExactly(new Gap(0, 10, 11));
    assertThat(prefetch.request(new ViewingOutlook(PROFILE, 11, 5, 3))).isEmpty();
  }

  @Test
  void theSpectrumSumsTheSquaredDistancesOfTheStepsFromTheirMean() {
    assertThat(Spectrum.of(runsOf(0, 4, 4, 4))).isZero();
    assertThat(Spectrum.of(runsOf(0))).isZero();
    assertThat(Spectrum.of(runsOf(0, 4, 4, 0, 0))).isZero();
    assertThat(Spectrum.of(runsOf(0, 4, 1, 1, 1, 4, 4, 1))).isEqualTo(1 + 4 + 1);
    assertThat(Spectrum.meanQuality(runsOf(0, 4, 1, 1, 2))).isEqualTo(2);
  }

  private static List<BlockRun> runsOf(int first, int... heights) {
    List<BlockRun> runs = new ArrayList<>();
    for (int at = 0; at < heights.length; at++) {
      BlockRun.append(runs, new BlockRun(first + at, first + at, heights[at]));
    }
    return runs;
  }
}
