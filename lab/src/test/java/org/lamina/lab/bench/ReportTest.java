package org.lamina.lab.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.lamina.lab.load.Tally;

class ReportTest {
  private static final Tally THREE_GIGABITS = new Tally(375_000_000, 1000, 0, 4);
  private static final Cost COST = new Cost(15, 0, 1);

  @Test
  void comparesCostForEachGigabit() {
    Measurement reference = new Measurement("GStreamer", 50, THREE_GIGABITS, COST, 0, Map.of());
    Measurement lamina =
        new Measurement(
            "Lamina",
            500,
            new Tally(3_750_000_000L, 10_000, 0, 0),
            new Cost(6, 1.5, 2),
            0,
            Map.of());
    assertThat(Report.of(List.of(reference, lamina)))
        .containsIgnoringWhitespaces("GStreamer 50 3.000 15.00 5.000 0.00 1.00 0 4")
        .contains(
            "Lamina takes 1/25.0 of GStreamer's CPU for each gigabit; 1/20.0 with PostgreSQL.")
        .doesNotContain("FAILED");
    assertThat(reference.clean()).isTrue();
  }

  @Test
  void aGapBeforeTheWindowFailsTheRun() {
    Measurement run = new Measurement("Lamina", 50, THREE_GIGABITS, COST, 1, Map.of());
    assertThat(run.clean()).isFalse();
    assertThat(Report.of(List.of(run))).contains("FAILED: viewers of Lamina lost packets");
  }

  @Test
  void aStoppedViewerFailsTheRun() {
    Measurement run =
        new Measurement("Lamina", 50, THREE_GIGABITS, COST, 0, Map.of("the server hung up", 2L));
    assertThat(run.clean()).isFalse();
    assertThat(Report.of(List.of(run))).contains("the server hung up (2)");
  }
}
