package org.lamina.node.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import org.junit.jupiter.api.Test;

class ProbesTest {
  private Instant now = Instant.parse("2025-01-02T03:04:05Z");
  private final Queue<Runnable> sent = new ArrayDeque<>();
  private final Probes<String> probes = new Probes<>(() -> now, sent::add);

  @Test
  void manyLooksShareOneProbeAnInterval() {
    for (int i = 0; i < 100; i++) {
      probes.refresh("a", Optional::empty);
    }
    assertThat(probes.state("a")).isEqualTo(OriginState.UNKNOWN);
    sent.remove().run();
    now = now.plus(Probes.INTERVAL).minusMillis(1);
    probes.refresh("a", Optional::empty);
    assertThat(sent).isEmpty();
    assertThat(probes.state("a")).isEqualTo(OriginState.UP);
  }

  @Test
  void anOriginIsDownSinceTheFirstFailureAndUpAfterASuccess() {
    Instant first = now;
    probe(Optional.of("refused"));
    probe(Optional.of("unreachable"));
    assertThat(probes.state("a")).isEqualTo(OriginState.down(first, "unreachable"));
    probe(Optional.empty());
    assertThat(probes.state("a")).isEqualTo(OriginState.UP);
  }

  @Test
  void aProbeThatHangsCountsAsFailed() {
    probes.refresh(
        "a",
        () -> {
          now = now.plus(Probes.TIMEOUT);
          assertThat(probes.state("a").cause()).contains("did not answer");
          return Optional.empty();
        });
    sent.remove().run();
    assertThat(probes.state("a")).isEqualTo(OriginState.UP);
  }

  @Test
  void anOldFindingIsNotShownAsThePresent() {
    probes.heard("a");
    now = now.plus(Probes.LIFETIME);
    assertThat(probes.state("a")).isEqualTo(OriginState.UNKNOWN);
  }

  private void probe(Optional<String> failure) {
    probes.refresh("a", () -> failure);
    sent.remove().run();
    now = now.plus(Probes.INTERVAL);
  }
}
