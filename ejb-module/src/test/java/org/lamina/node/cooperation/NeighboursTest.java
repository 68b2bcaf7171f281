package org.lamina.node.cooperation;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lamina.node.view.PeerSummary;
import org.lamina.rtsp.api.Peer;
import org.lamina.rtsp.api.PeerTransit;

class NeighboursTest {
  private final Neighbours neighbours = new Neighbours();

  @Test
  void aPeersTotalsOutlastANewBudgetButNotItsRemoval() {
    Neighbour first = register(1_000_000);
    first.measured(new PeerTransit(700, 1000, 1000), Instant.EPOCH);
    first.sent(300);

    PeerSummary changed = register(2_000_000).summary(Instant.EPOCH);
    assertThat(changed.bitsPerSecond()).isEqualTo(2_000_000);
    assertThat(changed.receivedBytes()).isEqualTo(700);
    assertThat(changed.sentBytes()).isEqualTo(300);

    neighbours.use(List.of(), "");
    assertThat(register(2_000_000).summary(Instant.EPOCH).receivedBytes()).isZero();
  }

  private Neighbour register(long budget) {
    neighbours.use(List.of(new Peer("lyon", URI.create("rtsp://lyon.example"), "s", budget)), "");
    return neighbours.named("lyon").orElseThrow();
  }
}
