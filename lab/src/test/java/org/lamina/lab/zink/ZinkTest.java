package org.lamina.lab.zink;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.lamina.node.planner.strategy.prefetch.PrefetchPolicies;
import org.lamina.node.planner.strategy.prefetch.PrefetchPolicy;

class ZinkTest {
  private static final Zink ZINK = new Zink(List.of(1L), 100);

  @Test
  void aViewingFillsWhatIsAnOffsetAheadAtTwoSegmentsASlot() {
    Video video = new Video(2, 0, 2, 2, 2, 0, 0, 1, 2, 2);
    Retransmission viewing = new Retransmission(video, prefetch("u-llf"), 2);

    viewing.play(1);
    assertThat(video.heights()).containsExactly(2, 0, 2, 2, 2, 1, 1, 1, 2, 2);
    viewing.play(9);
    assertThat(video.heights()).containsExactly(2, 0, 2, 2, 2, 2, 2, 2, 2, 2);
    assertThat(viewing.sent()).isEqualTo(5);
    assertThat(viewing.late()).isZero();
  }

  @Test
  void aSegmentIsLateOnceTheViewerHasReachedItsSlot() {
    Retransmission viewing = new Retransmission(new Video(0, 3, 2, 3), prefetch("tu-sg-llf"), 3);

    viewing.play(4);

    assertThat(viewing.sent()).isEqualTo(4);
    assertThat(viewing.late()).isEqualTo(3);
  }

  @Test
  void unrestrictedOrdersBeatAShortWindowAndShortestGapsFirstIsTheirBest() {
    assertThat(List.of(spectrum("u-llf"), spectrum("u-ll-sgf")))
        .allSatisfy(
            spectrum ->
                assertThat(spectrum).isBetween(spectrum("u-sg-llf"), 0.75 * spectrum("w-llf-5")));
    assertThat(spectrum("w-llf-10")).isBetween(spectrum("w-llf-50"), spectrum("w-llf-5"));
  }

  @Test
  void aPoorFirstTransferEndsInAStaircaseUnlessSegmentsMayBeLate() {
    assertThat(ZINK.staircase.finalSpectrum()).isGreaterThan(1.3 * ZINK.staircase.lowestSpectrum());
    assertThat(ZINK.staircase.lateShare()).isZero();
    assertThat(ZINK.cured.finalSpectrum()).isLessThan(ZINK.staircase.finalSpectrum() / 4);
    assertThat(ZINK.cured.lateShare()).isBetween(0.4, 0.6);
  }

  private static double spectrum(String name) {
    return ZINK.orders.stream()
        .filter(trial -> trial.name.equals(name))
        .findFirst()
        .orElseThrow()
        .finalSpectrum();
  }

  private static PrefetchPolicy prefetch(String name) {
    return PrefetchPolicies.create(name, new PrefetchPolicies.Terms(5, 5));
  }
}
