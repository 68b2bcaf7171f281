package org.lamina.lab.bench;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CpuTimeTest {
  @ParameterizedTest
  @ValueSource(strings = {"java", "tmux: server", "a) S 1 (b"})
  void addsUserAndSystemTimeWhateverTheName(String name) {
    String stat =
        "42 (" + name + ") S 1 42 42 0 -1 4194560 900 800 7 6 1200 350 20 5 20 0 31 0 5000\n";
    assertThat(CpuTime.parse(stat)).isEqualTo(new CpuTime(15.5, 0.25));
  }
}
