package org.lamina.lab.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.load.Tally;
import org.lamina.lab.load.Transport;

class BenchReportTest {
  private static final Tally NOTHING = new Tally(0, 0, 0, 0);
  private static final Measurement GSTREAMER = other(BenchReport.GSTREAMER, 15);
  private static final Measurement BASELINE = other(BenchReport.BASELINE, 0.3);

  @Test
  void comparesCostForEachGigabit() {
    List<Measurement> run = List.of(GSTREAMER, BASELINE, lamina(6, 0, NOTHING, Map.of()));
    assertThat(BenchReport.table(run))
        .containsIgnoringWhitespaces("GStreamer 50 3.000 15.00 5.000 0.00 1.00 0 4 0");
    assertThat(BenchReport.costs(Transport.TCP, run))
        .allMatch(Finding::holds)
        .extracting(Finding::measured)
        .contains("1/25.0; with PostgreSQL 1/20.0", "2.00 times");
  }

  @Test
  void eachTransportHasItsTarget() {
    List<Measurement> run = List.of(GSTREAMER, lamina(15, 0, NOTHING, Map.of()));
    assertThat(missed(Transport.TCP, run)).containsExactly("1/10.0; with PostgreSQL 1/9.1");
    assertThat(missed(Transport.UDP, run)).isEmpty();
  }

  @Test
  void aGapBeforeTheWindowFailsTheRun() {
    assertThat(missed(Transport.TCP, List.of(lamina(6, 0, new Tally(1, 1, 1, 0), Map.of()))))
        .containsExactly("1 gaps");
  }

  @Test
  void aLateFrameFailsTheRun() {
    assertThat(missed(Transport.TCP, List.of(lamina(6, 1, NOTHING, Map.of()))))
        .containsExactly("0 gaps, 1 late of 10000 frames");
  }

  @Test
  void aStoppedViewerFailsTheRun() {
    assertThat(
            missed(Transport.TCP, List.of(lamina(6, 0, NOTHING, Map.of("the server hung up", 2L)))))
        .contains("0 gaps; stopped: the server hung up (2)");
  }

  private static List<String> missed(Transport transport, List<Measurement> run) {
    return BenchReport.costs(transport, run).stream()
        .filter(finding -> !finding.holds())
        .map(Finding::measured)
        .toList();
  }

  private static Measurement other(String name, double seconds) {
    return new Measurement(
        name,
        50,
        new Tally(375_000_000, 1000, 0, 4),
        new Cost(seconds, 0, 1),
        NOTHING,
        Map.of(),
        OptionalDouble.empty());
  }

  private static Measurement lamina(
      double seconds, long late, Tally earlier, Map<String, Long> faults) {
    return new Measurement(
        "Lamina",
        500,
        new Tally(3_750_000_000L, 10_000, 0, late),
        new Cost(seconds, 1.5, 2),
        earlier,
        faults,
        OptionalDouble.of(3));
  }
}
