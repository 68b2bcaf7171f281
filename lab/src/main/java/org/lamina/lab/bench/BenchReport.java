package org.lamina.lab.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.figure.Table;
import org.lamina.lab.load.Tally;
import org.lamina.lab.load.Transport;

/** Measurements as text, and beside their targets. */
final class BenchReport {
  static final String GSTREAMER = "GStreamer";
  static final String BASELINE = "baseline";

  private static final int LONGEST_PAUSE_MILLIS = 20;

  private BenchReport() {}

  static String table(List<Measurement> measurements) {
    var table =
        new Table(
            "sender",
            "viewers",
            "Gbit",
            "CPU s",
            "CPU s/Gbit",
            "PostgreSQL s",
            "generator s",
            "gaps",
            "late frames",
            "late before");
    for (Measurement row : measurements) {
      table.add(
          row.sender(),
          row.viewers(),
          Table.decimal(row.gigabits(), 3),
          Table.decimal(row.cost().server(), 2),
          Table.decimal(row.serverSecondsPerGigabit(), 3),
          Table.decimal(row.cost().database(), 2),
          Table.decimal(row.cost().generator(), 2),
          row.gaps(),
          row.delivered().lateFrames(),
          row.earlier().lateFrames());
    }
    return table.aligned();
  }

  /** Judges the measurements over one transport. */
  static List<Finding> costs(Transport transport, List<Measurement> measurements) {
    List<Finding> findings = new ArrayList<>();
    for (Measurement row : measurements) {
      if (!row.clean()) {
        findings.add(
            Finding.check(
                row.sender() + "'s viewers",
                row.gaps() + " gaps" + stopped(row.faults()),
                "none lost or stopped",
                false));
      }
      if (row.longestPause().isPresent()) {
        findings.add(undisturbed(row.viewers() + " viewers", row.delivered(), row.faults()));
        findings.add(pause(row.longestPause().getAsDouble()));
        measurements.forEach(other -> compare(transport, row, other).ifPresent(findings::add));
      }
    }
    return findings;
  }

  private static Optional<Finding> compare(
      Transport transport, Measurement lamina, Measurement other) {
    double ratio = lamina.serverSecondsPerGigabit() / other.serverSecondsPerGigabit();
    int least = transport == Transport.TCP ? 20 : 8;
    String whole =
        Table.decimal(other.totalSecondsPerGigabit() / lamina.totalSecondsPerGigabit(), 1);
    return switch (other.sender()) {
      case GSTREAMER ->
          Optional.of(
              Finding.timing(
                  "CPU for each gigabit, of GStreamer's",
                  "1/" + Table.decimal(1 / ratio, 1) + "; with PostgreSQL 1/" + whole,
                  "at most 1/" + least,
                  1 / ratio >= least));
      case BASELINE ->
          Optional.of(
              Finding.figure(
                  "CPU for each gigabit, of the baseline's", Table.decimal(ratio, 2) + " times"));
      default -> Optional.empty();
    };
  }

  static Finding undisturbed(String whom, Tally got, Map<String, Long> faults) {
    return Finding.timing(
        whom,
        "%s gaps, %s late of %s frames%s"
            .formatted(got.gaps(), got.lateFrames(), got.frames(), stopped(faults)),
        "no gap, none late",
        got.gaps() + got.lateFrames() == 0 && faults.isEmpty());
  }

  static Finding pause(double millis) {
    return atMost("the JVM's longest pause", millis, LONGEST_PAUSE_MILLIS);
  }

  static Finding atMost(String what, double millis, int most) {
    return Finding.timing(
        what, Table.decimal(millis, 1) + " ms", "at most " + most + " ms", millis <= most);
  }

  static String causes(Map<String, Long> faults) {
    return faults.entrySet().stream()
        .map(fault -> fault.getKey() + " (" + fault.getValue() + ")")
        .collect(Collectors.joining("; "));
  }

  private static String stopped(Map<String, Long> faults) {
    return faults.isEmpty() ? "" : "; stopped: " + causes(faults);
  }
}
