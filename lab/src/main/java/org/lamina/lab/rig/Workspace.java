package org.lamina.lab.rig;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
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
  }

  public static Workspace open(boolean keepFolder) throws IOException {
    return closedAtExit(new Workspace(Files.createTempDirectory("lamina-bench-"), keepFolder));
  }

  /** A workspace in a folder that stays, with whatever earlier runs left there. */
  public static Workspace in(Path folder) throws IOException {
    return closedAtExit(new Workspace(Files.createDirectories(folder), true));
  }

  private static Workspace closedAtExit(Workspace workspace) {
    Runtime.getRuntime().addShutdownHook(new Thread(workspace::closeAtExit));
    return workspace;
  }

  public Path folder() {
    return folder;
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
