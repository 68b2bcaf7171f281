package org.lamina.node.planner.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.Peer;
import org.lamina.adapter.api.PeerTraffic;
import org.lamina.node.planner.snapshot.PeerSummary;

class PeerStatesTest {
  private final PeerStates peers = new PeerStates();

  @Test
  void aPeersTotalsOutlastANewBudgetButNotItsRemoval() {
    PeerState first = register(1_000_000);
    first.measured(new PeerTraffic(700, 1000, 1000), Instant.EPOCH);
    first.sent(300);

    PeerSummary changed = register(2_000_000).summary(Instant.EPOCH);
    assertThat(changed.bitsPerSecond()).isEqualTo(2_000_000);
    assertThat(changed.receivedBytes()).isEqualTo(700);
    assertThat(changed.sentBytes()).isEqualTo(300);

    peers.use(List.of(), "");
    assertThat(register(2_000_000).summary(Instant.EPOCH).receivedBytes()).isZero();
  }

  private PeerState register(long budget) {
    peers.use(List.of(new Peer("lyon", URI.create("rtsp://lyon.example"), "s", budget)), "");
    return peers.named("lyon").orElseThrow();
  }
}
