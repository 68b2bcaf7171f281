package org.lamina.lab.rig;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** A run's temporary folder and processes. They end when it is closed, or on Ctrl-C or SIGTERM. */
public final class Workspace implements Closeable {
  private final Path folder;
  private final boolean keepFolder;
  private final Deque<Child> children = new ArrayDeque<>();
  private boolean closed;

  private Workspace(Path folder, boolean keepFolder) {
    this.folder = folder;
    this.keepFolder = keepFolder;
    Runtime.getRuntime().addShutdownHook(new Thread(this::closeAtExit));
  }

  public static Workspace open(boolean keepFolder) throws IOException {
    return new Workspace(Files.createTempDirectory("lamina-bench-"), keepFolder);
  }

  /** A workspace in a folder that stays, with whatever earlier runs left there. */
  public static Workspace in(Path folder) throws IOException {
    return new Workspace(Files.createDirectories(folder), true);
  }

  public Path folder() {
    return folder;
  }

  /** The home of the run's node, if it has only one. */
  public Path home() {
    return folder.resolve("home");
  }

  /** Fails once a signal has ended the processes: what was measured then means nothing. */
  public synchronized void checkOpen() throws IOException {
    if (closed) {
      throw new IOException("interrupted");
    }
  }

  public synchronized Child start(String name, ProcessBuilder builder) throws IOException {
    checkOpen();
    Child child = new Child(name, builder, folder.resolve(children.size() + "-" + name + ".log"));
    children.push(child);
    return child;
  }

  /** Runs a command to its end, and returns its output. Fails unless it succeeds. */
  public String run(String goal, String... command) throws IOException, InterruptedException {
    Child child = start(new File(command[0]).getName(), new ProcessBuilder(command));
    child.finish(goal);
    return child.output();
  }

  /** Has ffmpeg make a title, with options that are separated by single spaces. */
  public void encode(Path output, String options, String... input)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of("ffmpeg", "-v", "error", "-nostdin", "-y"));
    command.addAll(List.of(input));
    command.addAll(List.of(options.split(" ", -1)));
    command.add(output.toString());
    run("make a title", command.toArray(String[]::new));
  }

  @Override
  public synchronized void close() throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    try {
      for (Child child : children) {
        child.stop();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while stopping the servers");
    }
    if (keepFolder) {
      System.err.println("Kept " + folder);
      return;
    }
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(file);
      }
    }
  }

  private void closeAtExit() {
    try {
      close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
