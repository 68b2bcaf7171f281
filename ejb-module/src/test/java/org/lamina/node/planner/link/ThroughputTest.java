package org.lamina.node.planner.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.PeerTraffic;

class ThroughputTest {
  private static final Instant NOW = Instant.EPOCH;
  private static final Duration MEMORY = Duration.ofSeconds(60);

  private final Throughput link = new Throughput();

  @Test
  void oneLatePacketDoesNotMakeALinkSlow() {
    link.add(new PeerTraffic(16_000, 200_000, 0), NOW);
    assertThat(link.bitsPerSecond(NOW, MEMORY)).isInfinite();

    link.add(new PeerTraffic(64_000, 300_000, 0), NOW);
    assertThat(link.bitsPerSecond(NOW, MEMORY)).isEqualTo(1_280_000);
  }

  @Test
  void muchInAShortTimeIsAMeasure() {
    link.add(new PeerTraffic(250_000, 20_000, 0), NOW);

    assertThat(link.bitsPerSecond(NOW, MEMORY)).isEqualTo(100_000_000);
  }

  @Test
  void littleIsEnoughToShowThatAStalledLinkIsBack() {
    link.add(new PeerTraffic(0, 500_000, 0), NOW);
    assertThat(link.bitsPerSecond(NOW, MEMORY)).isZero();

    Instant later = NOW.plusSeconds(10);
    link.add(new PeerTraffic(16_000, 10_000, 0), later);
    assertThat(link.bitsPerSecond(later, MEMORY)).isEqualTo(12_800_000);
  }
}
