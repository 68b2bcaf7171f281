package org.lamina.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import org.junit.jupiter.api.Test;

class EmbeddedPostgresTest {

  @Test
  void thePasswordIsBlamedOnlyIfItWasRefused() {
    assertThat(EmbeddedPostgres.setUpFailure(new SQLException("authentication failed", "28P01")))
        .hasMessageContaining("secrets/postgres-password");
    assertThat(EmbeddedPostgres.setUpFailure(new SQLException("attempt timed out", "08001")))
        .hasMessageContaining("timed out")
        .hasMessageNotContaining("password");
  }
}
