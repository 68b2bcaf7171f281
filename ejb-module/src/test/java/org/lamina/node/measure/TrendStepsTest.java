package org.lamina.node.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.node.count.Count;
import org.lamina.node.count.Counts;

class TrendStepsTest {
  private static final Instant NOW = Instant.parse("2030-01-31T13:47:31Z");

  @ParameterizedTest
  @CsvSource({
    "PT1H, 60, 2030-01-31T12:48:00Z, 2030-01-31T13:47:00Z",
    "P1D, 96, 2030-01-30T14:00:00Z, 2030-01-31T13:45:00Z",
    "P7D, 84, 2030-01-24T14:00:00Z, 2030-01-31T12:00:00Z",
    "P30D, 120, 2030-01-01T18:00:00Z, 2030-01-31T12:00:00Z"
  })
  void anEmptyPeriodHasAllItsStepsUpToThePresent(
      Duration period, int count, Instant first, Instant last) {
    assertThat(TrendSteps.of(period, NOW).samples(Map.of()))
        .hasSize(count)
        .extracting(TrendSample::at)
        .startsWith(first)
        .endsWith(last);
  }

  @Test
  void theMeanStartUpIsOfViewingsAndNotOfSteps() {
    TrendSteps steps = TrendSteps.of(Duration.ofMinutes(3), NOW);
    Map<Integer, Counts> counts =
        Map.of(0, startups(1, 1_000_000), 2, startups(3, 600_000), 3, startups(1, 9_000_000));
    assertThat(steps.samples(counts))
        .extracting(TrendSample::startupMillis)
        .containsExactly(1000.0, null, 200.0);
    assertThat(steps.totals(counts).startupMillis()).isEqualTo(400.0);
  }

  @Test
  void theDiskStaysAsItWasWhileNothingIsKnown() {
    Map<Integer, Counts> counts = Map.of(1, new Counts().add(Count.DISK_BYTES, 7), 3, new Counts());
    assertThat(TrendSteps.of(Duration.ofMinutes(4), NOW).samples(counts))
        .extracting(TrendSample::diskBytes)
        .containsExactly(0L, 7L, 7L, 0L);
  }

  private static Counts startups(int count, long micros) {
    return new Counts().add(Count.STARTUPS, count).add(Count.STARTUP_MICROS, micros);
  }
}
