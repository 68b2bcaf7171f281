package org.lamina.lab.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The times for which a JVM stood still, from its log of safepoints. Every collector's pause is
 * one.
 */
record Pauses(Path log) {
  private static final Pattern TOTAL = Pattern.compile("Total: (\\d+) ns");

  String javaOption() {
    return "-Xlog:safepoint:file=" + log + "::filecount=0";
  }

  /** In milliseconds, in order. */
  List<Double> all() throws IOException {
    return TOTAL
        .matcher(Files.readString(log))
        .results()
        .map(total -> Long.parseLong(total.group(1)) / 1e6)
        .toList();
  }

  /** The longest pause after the first {@code earlier} ones, in milliseconds. */
  double longestAfter(int earlier) throws IOException {
    return all().stream().skip(earlier).max(Double::compare).orElse(0.0);
  }
}
