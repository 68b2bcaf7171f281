package org.lamina.adapter.delivery.rtsp.congestion;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RapTest {
  private static final TitleRate TITLE = new TitleRate(20_000, 125_000);

  private final Rap rap = new Rap(0);

  @Test
  void theLossesOfOneRoundTripHalveTheRateOnce() {
    rap.acknowledged(0.9, 0.3);
    assertThat(rap.rate()).isInfinite();
    rap.lost(1, 0.7, 50_000);
    rap.lost(1.1, 0.8, 50_000);
    assertThat(rap.rate()).isEqualTo(50_000);
    rap.lost(1.4, 1.1, 50_000);
    assertThat(rap.rate()).isEqualTo(25_000);
  }

  @Test
  void eachRoundTripAddsAPacket() {
    rap.lost(0, -0.5, 50_000);
    for (double now = 0.125; now <= 2; now += 0.125) {
      rap.acknowledged(now, 0.5);
      rap.tick(now, now, 1000, 50_000, TITLE);
    }
    assertThat(rap.rate()).isEqualTo(50_000 + 4 * 1000 / 0.5);
    assertThat(rap.steadyRate()).isBetween(50_000.0, rap.rate());
  }

  @Test
  void aRisingRoundTripSlowsItBeforeAnyLoss() {
    rap.lost(0, -0.5, 50_000);
    rap.acknowledged(0.1, 0.1);
    rap.acknowledged(0.2, 0.2);
    assertThat(rap.rate()).isBetween(28_000.0, 35_000.0);
  }

  @Test
  void silenceCountsAsLoss() {
    rap.acknowledged(0, 0.1);
    for (double now = 0.125; now <= 5; now += 0.125) {
      rap.tick(now, now, 1000, 50_000, TITLE);
    }
    assertThat(rap.rate()).isEqualTo(25_000);
  }
}
