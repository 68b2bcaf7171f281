package org.lamina.launcher;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * {@code lamina run}, {@code group}, {@code backup} and {@code restore}. Ends with 0 when done or
 * told to stop, else with 1 and one line that says why.
 */
public final class Launcher {
  private final Thread main = Thread.currentThread();
  private final CompletableFuture<Integer> status = new CompletableFuture<>();
  private boolean signalled;
  private boolean stopping;

  private Launcher() {}

  public static void main(String[] arguments) {
    var launcher = new Launcher();
    Runtime.getRuntime().addShutdownHook(new Thread(launcher::onExit, "exit"));
    try {
      launcher.run(List.of(arguments));
      launcher.status.complete(0);
    } catch (Failure e) {
      System.err.println("lamina: " + e.getMessage());
    } catch (RuntimeException e) {
      System.err.println("lamina: " + e);
    } finally {
      launcher.status.complete(1);
    }
    System.exit(launcher.status.join());
  }

  private void run(List<String> arguments) throws Failure {
    switch (System.getProperty("lamina.command", "run")) {
      case "backup" -> new BackupCommands(System.getenv(), System.out).backup(arguments);
      case "restore" -> new BackupCommands(System.getenv(), System.out).restore(arguments);
      case "group" -> serve(GroupSettings.read(System.getenv(), arguments), arguments);
      default -> serve(null, arguments);
    }
  }

  private void serve(@Nullable GroupSettings group, List<String> arguments) throws Failure {
    Settings settings = Settings.read(System.getenv(), group == null ? arguments : group.rest());
    try {
      settings.origins().checkUrls(Distribution.ofLauncher().originSchemes());
    } catch (IOException e) {
      throw new Failure("cannot read the application", e);
    }
    Home home = Home.claim(settings.home());
    home.checkWhole();
    var node = new Supervisor(settings, group, home, System.out);
    try {
      try {
        node.run(Distribution.ofLauncher());
      } catch (Failure | IOException | InterruptedException e) {
        // An interrupt also surfaces as a closed channel or a child that ended.
        if (!beginStopping()) {
          throw e;
        }
        System.out.println("Stopping");
      } finally {
        beginStopping();
        node.stop();
      }
      System.out.println("Lamina has stopped.");
    } catch (IOException | InterruptedException e) {
      throw new Failure("cannot run the node in " + settings.home(), e);
    }
  }

  /** Shields the stop from a signal, and tells whether one has come. */
  private synchronized boolean beginStopping() {
    stopping = true;
    Thread.interrupted();
    return signalled;
  }

  private void onExit() {
    synchronized (this) {
      signalled = true;
      if (!stopping) {
        main.interrupt();
      }
    }
    // Only a halt can replace the status that the JVM derives from a signal.
    Runtime.getRuntime().halt(status.join());
  }
}
