package org.lamina.node.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class RefusalCounterTest {
  private static final Instant NOON = Instant.parse("2025-01-31T12:00:00Z");
  private static final RefusedAttempt GUESS = attempt("10.0.0.1", "a/film");

  private final RefusalCounter refusals = new RefusalCounter();

  @Test
  void repeatsShareARowUntilTheHourTurns() {
    refusals.note(GUESS, NOON);
    refusals.note(GUESS, NOON.plusSeconds(3599));
    refusals.note(GUESS, NOON.plusSeconds(3600));
    List<RefusalCount> rows = refusals.due(NOON);
    assertThat(rows).extracting(RefusalCount::attempts).containsExactly(2L, 1L);
    assertThat(rows.get(0).last()).isEqualTo(NOON.plusSeconds(3599));
  }

  @Test
  void aFloodIsCountedWholeInBoundedRows() {
    for (int n = 0; n < 100_000; n++) {
      refusals.note(attempt("address " + n % 5000, "path " + n), NOON);
    }
    List<RefusalCount> rows = refusals.due(NOON);
    assertThat(rows).hasSize(RefusalCounter.DETAILED_ROWS + RefusalCounter.ADDRESS_ROWS + 1);
    assertThat(rows.stream().mapToLong(RefusalCount::attempts).sum()).isEqualTo(100_000);
  }

  @Test
  void oneAddressCannotHideAnother() {
    for (int n = 0; n < 10_000; n++) {
      refusals.note(attempt("10.6.6.6", "path " + n), NOON);
    }
    refusals.note(GUESS, NOON);
    assertThat(refusals.due(NOON))
        .hasSize(RefusalCounter.DETAILED_ROWS_PER_ADDRESS + 2)
        .extracting(RefusalCount::attempt)
        .contains(GUESS);
  }

  @Test
  void anAttemptDuringASendIsSentNext() {
    refusals.note(GUESS, NOON);
    List<RefusalCount> first = refusals.due(NOON);
    refusals.note(GUESS, NOON);
    refusals.sent(first, NOON);
    List<RefusalCount> second = refusals.due(NOON);
    assertThat(second).extracting(RefusalCount::attempts).containsExactly(2L);
    refusals.sent(second, NOON);
    assertThat(refusals.due(Instant.MAX)).isEmpty();
  }

  @Test
  void aBusyRowIsSentOnceAMinute() {
    for (int n = 0; n < RefusalCounter.PROMPT_MESSAGES; n++) {
      refusals.note(GUESS, NOON);
      refusals.sent(refusals.due(NOON), NOON);
    }
    refusals.note(GUESS, NOON);
    assertThat(refusals.due(NOON.plusSeconds(59))).isEmpty();
    assertThat(refusals.due(NOON.plusSeconds(60)))
        .extracting(RefusalCount::attempts)
        .containsExactly(11L);
  }

  private static RefusedAttempt attempt(String address, String target) {
    return new RefusedAttempt("viewing", null, address, target, "no rule admits it");
  }
}
