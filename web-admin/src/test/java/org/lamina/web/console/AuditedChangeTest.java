package org.lamina.web.console;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class AuditedChangeTest {
  @Test
  void onlyWhatDiffersIsListed() {
    assertThat(
            AuditedChange.between("{\"url\":\"a\",\"n\":1,\"x\":true}", "{\"url\":\"\",\"n\":1}"))
        .containsExactly(
            new AuditedChange("url", "a", "(empty)"), new AuditedChange("x", "true", "(none)"));
    assertThat(AuditedChange.between(null, "[1]"))
        .containsExactly(new AuditedChange("value", "(none)", "[1]"));
  }
}
