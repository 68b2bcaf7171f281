package org.lamina.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * One of a node's processes. It is known by files in the home, so that the same code stops this
 * launcher's child and a killed launcher's orphan.
 */
final class ChildProcess {
  private static final Duration GRACE = Duration.ofSeconds(30);

  private final Path pidFile;
  private final Path startFile;
  private final String stopSignal;

  ChildProcess(Home home, String name, String stopSignal) {
    this.pidFile = home.resolve("run/" + name + ".pid");
    this.startFile = home.resolve("run/" + name + ".started");
    this.stopSignal = stopSignal;
  }

  /**
   * Starts it in a session of its own: Ctrl-C must reach only the launcher, which stops its
   * children in order.
   */
  Process start(ProcessBuilder builder, Path output) throws IOException {
    builder.command().add(0, "setsid");
    Process process =
        builder
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(output.toFile()))
            .start();
    try {
      process.getOutputStream().close();
      Disk.write(
          startFile, ProcessIdentity.of(process.pid()).map(ProcessIdentity::started).orElse(""));
      Disk.write(pidFile, process.pid() + "\n");
    } catch (IOException e) {
      process.destroy();
      throw e;
    }
    return process;
  }

  /** Whether it was started and not stopped, though it may have died. */
  boolean isRecorded() {
    return Files.exists(pidFile);
  }

  boolean isRunning() throws IOException {
    return running().isPresent();
  }

  /** Asks it to stop, kills it if it will not, and forgets it. */
  void stop() throws IOException, InterruptedException {
    Optional<ProcessIdentity> process = running();
    if (process.isPresent() && !end(process.get(), stopSignal) && !end(process.get(), "KILL")) {
      throw new IOException("process " + process.get().pid() + " does not stop");
    }
    Files.deleteIfExists(pidFile);
    Files.deleteIfExists(startFile);
  }

  private Optional<ProcessIdentity> running() throws IOException {
    if (!Files.exists(pidFile) || !Files.exists(startFile)) {
      return Optional.empty();
    }
    String pid = Files.readString(pidFile).strip();
    if (!pid.matches("[0-9]{1,10}")) {
      return Optional.empty();
    }
    return Optional.of(new ProcessIdentity(Long.parseLong(pid), Files.readString(startFile)))
        .filter(ProcessIdentity::isRunning);
  }

  private static boolean end(ProcessIdentity process, String signal)
      throws IOException, InterruptedException {
    // Java itself sends only TERM and KILL.
    new ProcessBuilder("sh", "-c", "kill -s " + signal + " " + process.pid()).start().waitFor();
    long deadline = System.nanoTime() + GRACE.toNanos();
    while (process.isRunning() && System.nanoTime() - deadline < 0) {
      Thread.sleep(25);
    }
    return !process.isRunning();
  }
}
