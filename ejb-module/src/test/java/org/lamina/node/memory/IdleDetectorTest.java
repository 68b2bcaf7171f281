package org.lamina.node.memory;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class IdleDetectorTest {
  private final IdleDetector idle = new IdleDetector();

  @Test
  void aBusyProcessIsLeftAloneUntilItIsQuiet() {
    assertThat(idle.isDue(ofSeconds(40), 700)).isFalse();
    assertThat(idle.isDue(ofSeconds(42), 700)).isFalse();
    assertThat(idle.isDue(ofSeconds(43), 700)).isTrue();
  }

  @Test
  void aQuietProcessIsTrimmedAgainOnlyAfterItHasGrown() {
    idle.trimmed();

    assertThat(idle.isDue(ofSeconds(1), 400)).isFalse();
    assertThat(idle.isDue(ofSeconds(1), 420)).isFalse();
    assertThat(idle.isDue(ofSeconds(2), 500)).isTrue();
  }

  @Test
  void whatLoadAddsJustAfterATrimIsTrimmedToo() {
    idle.trimmed();

    assertThat(idle.isDue(ofSeconds(10), 800)).isFalse();
    assertThat(idle.isDue(ofSeconds(11), 800)).isTrue();
  }
}
