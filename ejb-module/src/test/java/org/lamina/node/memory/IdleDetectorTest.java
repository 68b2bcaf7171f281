package org.lamina.node.memory;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class IdleDetectorTest {
  private final IdleDetector lull = new IdleDetector();

  @Test
  void aBusyProcessIsLeftAloneUntilItIsQuiet() {
    assertThat(lull.isDue(ofSeconds(40), 700)).isFalse();
    assertThat(lull.isDue(ofSeconds(42), 700)).isFalse();
    assertThat(lull.isDue(ofSeconds(43), 700)).isTrue();
  }

  @Test
  void aQuietProcessIsTrimmedAgainOnlyAfterItHasGrown() {
    lull.trimmed();

    assertThat(lull.isDue(ofSeconds(1), 400)).isFalse();
    assertThat(lull.isDue(ofSeconds(1), 420)).isFalse();
    assertThat(lull.isDue(ofSeconds(2), 500)).isTrue();
  }

  @Test
  void whatLoadAddsJustAfterATrimIsTrimmedToo() {
    lull.trimmed();

    assertThat(lull.isDue(ofSeconds(10), 800)).isFalse();
    assertThat(lull.isDue(ofSeconds(11), 800)).isTrue();
  }
}
