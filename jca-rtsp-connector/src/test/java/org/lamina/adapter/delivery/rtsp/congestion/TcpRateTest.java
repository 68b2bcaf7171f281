package org.lamina.adapter.delivery.rtsp.congestion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TcpRateTest {
  private static final TitleRate TITLE = new TitleRate(20_000, 125_000);

  private final TcpRate backlog = new TcpRate();

  @Test
  void aSocketThatHoldsFramesUpSetsTheRateAtWhichItDrains() {
    ticks(5, 7500, true, false);
    assertThat(backlog.rate()).isInfinite();
    ticks(5, 7500, true, false);
    assertThat(backlog.rate()).isCloseTo(75_000, within(1.0));
    assertThat(backlog.room(75_000)).isCloseTo(22_500, within(1.0));
  }

  @Test
  void theLimitGoesOnceFramesNoLongerWait() {
    ticks(10, 7500, true, false);
    ticks(50, 7500, false, false);
    assertThat(backlog.rate()).isGreaterThan(TITLE.whole());
    ticks(50, 12_500, false, false);
    assertThat(backlog.rate()).isInfinite();
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 19, 24, 45, 100})
  void aPlayerThatStopsReadingForAWhileHasNoSlowPath(int tenths) {
    ticks(tenths, 0, true, true);
    ticks(3, 40_000, true, false);
    assertThat(backlog.rate()).isInfinite();
  }

  @Test
  void aSlowLinkBehindARelayIsSeenThroughItsGulps() {
    for (int gulp = 0; gulp < 8; gulp++) {
      ticks(7, 0, true, true);
      ticks(1, 60_000, true, false);
    }
    assertThat(backlog.rate()).isBetween(65_000.0, 95_000.0);
  }

  @Test
  void aSlowLinkBehindARelayWithASmallWindowIsSeenToo() {
    ticks(55, 7500, true, true);
    assertThat(backlog.rate()).isCloseTo(75_000, within(1.0));
  }

  @Test
  void aPlayerThatIsShortOfCpuGetsEveryFrame() {
    for (int wait : new int[] {7, 9, 3, 14, 12, 5, 6, 18, 4, 9, 16, 2, 7}) {
      ticks(wait, 0, true, true);
      ticks(1, 60_000, true, false);
    }
    assertThat(backlog.rate()).isInfinite();
  }

  @Test
  void aLateTickSaysNothingOfThePath() {
    backlog.observe(new TcpRate.Tick(1.5, 40_000, true, true, false, 0.01), TITLE);
    backlog.observe(new TcpRate.Tick(1.5, 40_000, true, false, false, 0.01), TITLE);
    assertThat(backlog.rate()).isInfinite();
  }

  private void ticks(int count, long taken, boolean held, boolean windowClosed) {
    for (int i = 0; i < count; i++) {
      backlog.observe(
          new TcpRate.Tick(0.1, taken, held, taken > 10_000, windowClosed, 0.01), TITLE);
    }
  }
}
