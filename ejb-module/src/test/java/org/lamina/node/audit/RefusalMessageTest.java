package org.lamina.node.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class RefusalMessageTest {
  private static final Instant NOON = Instant.parse("2025-01-31T12:00:00.123456789Z");
  private static final List<RefusalCount> ROWS =
      List.of(
          new RefusalCount(
              new UUID(0, 1),
              new RefusedAttempt("viewing", null, "10.0.0.1", "a/film", "no rule"),
              NOON,
              NOON,
              1),
          new RefusalCount(
              new UUID(0, 2),
              new RefusedAttempt("login", "\"é", "::1", "/", "wrong"),
              NOON,
              NOON.plusSeconds(1),
              5_000_000_000L));

  @Test
  void readsTheReleasedFormat() {
    String released =
        """
        [{"id":"00000000-0000-0000-0000-000000000001","first":"2025-01-31T12:00:00.123456789Z",
          "last":"2025-01-31T12:00:00.123456789Z","attempts":1,"kind":"viewing","user":"",
          "address":"10.0.0.1","target":"a/film","cause":"no rule"},
         {"id":"00000000-0000-0000-0000-000000000002","first":"2025-01-31T12:00:00.123456789Z",
          "last":"2025-01-31T12:00:01.123456789Z","attempts":5000000000,"kind":"login","user":"\\"é",
          "address":"::1","target":"/","cause":"wrong"}]
        """;
    assertThat(RefusalMessage.parse(released)).isEqualTo(ROWS);
  }

  @Test
  void readsWhatItWrites() {
    assertThat(RefusalMessage.parse(RefusalMessage.format(ROWS))).isEqualTo(ROWS);
  }
}
