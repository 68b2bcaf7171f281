package org.lamina.web.console;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DifferenceTest {
  @Test
  void onlyWhatDiffersIsListed() {
    assertThat(Difference.between("{\"url\":\"a\",\"n\":1,\"x\":true}", "{\"url\":\"\",\"n\":1}"))
        .containsExactly(
            new Difference("url", "a", "(empty)"), new Difference("x", "true", "(none)"));
    assertThat(Difference.between(null, "[1]"))
        .containsExactly(new Difference("value", "(none)", "[1]"));
  }
}
