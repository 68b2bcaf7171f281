package org.lamina.lab.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** A process that the benchmark started, with its output in a file. */
public final class Child {
  /** Looks once for something that the process is to bring about. */
  public interface Probe<T> {
    Optional<T> look() throws IOException, InterruptedException;
  }

  private static final long POLL_MILLIS = 250;
  private static final long STOP_SECONDS = 60;
  private static final int LINES_SHOWN = 15;

  private final String name;
  private final Path log;
  private final Process process;
  private final Set<ProcessHandle> family = ConcurrentHashMap.newKeySet();

  Child(String name, ProcessBuilder builder, Path log) throws IOException {
    this.name = name;
    this.log = log;
    process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    process.getOutputStream().close();
  }

  public ProcessHandle handle() {
    return process.toHandle();
  }

  public Path log() {
    return log;
  }

  public String output() throws IOException {
    return new String(Files.readAllBytes(log), UTF_8);
  }

  /** Takes charge of a process that this one started and that may have left its tree. */
  public void adopt(ProcessHandle daemon) {
    family.add(daemon);
  }

  public <T> T await(String goal, Duration limit, Probe<T> probe)
      throws IOException, InterruptedException {
    long end = System.nanoTime() + limit.toNanos();
    while (System.nanoTime() - end < 0) {
      Optional<T> found = probe.look();
      if (found.isPresent()) {
        return found.get();
      }
      if (process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
        throw failure("ended with status " + process.exitValue() + " and did not " + goal);
      }
    }
    throw failure("did not " + goal + " within " + limit.toSeconds() + " s");
  }

  public void awaitOutput(String text) throws IOException, InterruptedException {
    await(
        "print '" + text + "'",
        Duration.ofMinutes(1),
        () -> Optional.of(output()).filter(all -> all.contains(text)));
  }

  /** Waits for the process to end, and fails unless it succeeded. */
  public void finish(String goal) throws IOException, InterruptedException {
    if (process.waitFor() != 0) {
      throw failure("ended with status " + process.exitValue() + " and did not " + goal);
    }
  }

  /** Waits for {@code time}, and fails if the process ends before. */
  public void runFor(Duration time) throws IOException, InterruptedException {
    if (process.waitFor(time.toNanos(), TimeUnit.NANOSECONDS)) {
      throw failure("ended early with status " + process.exitValue());
    }
  }

  /** Waits for the process to end, with whatever status. */
  public void awaitEnd(Duration limit) throws IOException, InterruptedException {
    if (!process.waitFor(limit.toNanos(), TimeUnit.NANOSECONDS)) {
      throw failure("did not end within " + limit.toSeconds() + " s");
    }
  }

  /** An error that ends with the last lines of the process's output. */
  private IOException failure(String what) throws IOException {
    List<String> lines = output().lines().toList();
    StringBuilder message = new StringBuilder(name + " " + what);
    for (String line : lines.subList(Math.max(0, lines.size() - LINES_SHOWN), lines.size())) {
      message.append("\n  ").append(line);
    }
    return new IOException(message.toString());
  }

  /** Sends SIGTERM, waits, and then kills whatever is left of the process and its descendants. */
  public synchronized void stop() throws InterruptedException {
    process.descendants().forEach(family::add);
    process.destroy();
    if (!process.waitFor(STOP_SECONDS, TimeUnit.SECONDS)) {
      process.destroyForcibly().waitFor();
    }
    family.forEach(ProcessHandle::destroyForcibly);
    family.clear();
  }
}
