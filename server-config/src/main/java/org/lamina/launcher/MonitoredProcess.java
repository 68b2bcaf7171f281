package org.lamina.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Pattern;

/**
 * A process that the node cannot do without.
 *
 * @param output where its standard output and error go
 * @param offset the length of that file before it started
 */
record MonitoredProcess(String name, Process process, Path output, long offset) {
  private static final Duration TIMEOUT = Duration.ofMinutes(10);
  private static final Pattern COMPLAINT =
      Pattern.compile("FATAL|PANIC|Unrecognized|Invalid|Error|error");

  interface Condition {
    boolean holds() throws Failure, IOException, InterruptedException;
  }

  static MonitoredProcess start(
      String name, ChildProcess child, ProcessBuilder builder, Path output) throws IOException {
    long offset = Files.exists(output) ? Files.size(output) : 0;
    return new MonitoredProcess(name, child.start(builder, output), output, offset);
  }

  void await(String goal, Condition condition) throws Failure, IOException, InterruptedException {
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (!condition.holds()) {
      checkAlive();
      if (System.nanoTime() - deadline > 0) {
        throw new Failure(
            "%s did not %s in %d minutes; see %s"
                .formatted(name, goal, TIMEOUT.toMinutes(), Disk.parent(output)));
      }
      Thread.sleep(100);
    }
  }

  void checkAlive() throws Failure, IOException {
    if (!process.isAlive()) {
      int status = process.exitValue();
      String how =
          status > 128
              ? "was ended by signal " + (status - 128)
              : "ended with status " + status + complaint();
      throw new Failure(name + " " + how + "; see " + Disk.parent(output));
    }
  }

  private String complaint() throws IOException {
    try (var in = Files.newInputStream(output)) {
      in.skipNBytes(Math.min(offset, Files.size(output)));
      return new String(in.readNBytes(16_384), UTF_8)
          .lines()
          .filter(COMPLAINT.asPredicate())
          .findFirst()
          .map(line -> " (" + line + ")")
          .orElse("");
    }
  }
}
