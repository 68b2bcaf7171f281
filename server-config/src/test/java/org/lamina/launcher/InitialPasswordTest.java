package org.lamina.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InitialPasswordTest {
  @Test
  void theJournalLearnsOnlyWhereThePasswordIs(@TempDir Path folder) throws Exception {
    try (Home home = Home.claim(folder)) {
      var password = new InitialPassword(home, null);

      assertThat(password.announcement("generated", Map.of())).startsWith("generated ");
      assertThat(password.announcement("generated", Map.of("JOURNAL_STREAM", "8:1234")))
          .doesNotContain("generated")
          .endsWith("secrets/admin-password");
    }
  }
}
