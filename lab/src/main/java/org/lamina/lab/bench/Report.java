package org.lamina.lab.bench;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Measurements as text. */
final class Report {
  private Report() {}

  /** A table, and each later sender's cost against the first one's. */
  static String of(List<Measurement> measurements) {
    StringBuilder text =
        new StringBuilder(
            "sender     viewers     Gbit   CPU s  CPU s/Gbit  PostgreSQL s  generator s   gaps  late frames\n");
    for (Measurement row : measurements) {
      text.append(
          String.format(
              Locale.ROOT,
              "%-10s %7d %8.3f %7.2f %11.3f %13.2f %12.2f %6d %12d\n",
              row.sender(),
              row.viewers(),
              row.gigabits(),
              row.cost().server(),
              row.serverSecondsPerGigabit(),
              row.cost().database(),
              row.cost().generator(),
              row.gaps(),
              row.delivered().lateFrames()));
    }
    Measurement reference = measurements.get(0);
    for (Measurement row : measurements.subList(1, measurements.size())) {
      text.append(
          String.format(
              Locale.ROOT,
              "%s takes 1/%.1f of %s's CPU for each gigabit; 1/%.1f with PostgreSQL.\n",
              row.sender(),
              reference.serverSecondsPerGigabit() / row.serverSecondsPerGigabit(),
              reference.sender(),
              reference.totalSecondsPerGigabit() / row.totalSecondsPerGigabit()));
    }
    for (Measurement row : measurements) {
      if (row.gaps() > 0) {
        text.append("FAILED: viewers of " + row.sender() + " lost packets.\n");
      }
      if (!row.faults().isEmpty()) {
        text.append(
            "FAILED: viewers of " + row.sender() + " stopped: " + causes(row.faults()) + ".\n");
      }
    }
    return text.toString();
  }

  static String causes(Map<String, Long> faults) {
    return faults.entrySet().stream()
        .map(fault -> fault.getKey() + " (" + fault.getValue() + ")")
        .collect(Collectors.joining("; "));
  }
}
