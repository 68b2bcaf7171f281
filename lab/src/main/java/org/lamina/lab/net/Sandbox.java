package org.lamina.lab.net;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Network, process and mount namespaces for a whole run. They have no name and no way out, and the
 * kernel removes them, with every process in them, when their first process ends.
 */
public final class Sandbox {
  private Sandbox() {}

  /** Runs a JVM inside, and returns its status. It must call {@link #moveIn}. */
  public static int run(List<String> java) throws IOException, InterruptedException {
    List<String> unshare = unshare();
    Path mountPoint = Files.createTempDirectory("lamina-links-");
    mountPoint.toFile().deleteOnExit();
    List<String> command = new ArrayList<>(java);
    command.add(1, "-Djava.io.tmpdir=" + mountPoint);
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(unshare.stream(), command.stream()).toList())
            .redirectOutput(ProcessBuilder.Redirect.INHERIT)
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    // An ordinary user's path lacks tc and nft.
    builder.environment().merge("PATH", "/usr/sbin:/sbin", (path, more) -> path + ":" + more);
    Process inside = builder.start();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> dismiss(inside)));
    return inside.waitFor();
  }

  /**
   * Readies the new namespace, and has this process end with the one outside, however that ends.
   */
  public static void moveIn() throws IOException, InterruptedException {
    if (ProcessHandle.current().pid() != 1) {
      throw new IOException("will not change a network that is not its own");
    }
    Thread watch = new Thread(Sandbox::exitWhenDismissed);
    watch.setDaemon(true);
    watch.start();
    Host.HERE.run("ip link set lo up");
    // Temporary files stay in memory: they go with the namespaces, and no other writer holds them
    // up.
    Host.HERE.run(
        "mount -t tmpfs tmpfs '"
            + System.getProperty("java.io.tmpdir").replace("'", "'\\''")
            + "'");
  }

  private static List<String> unshare() throws IOException, InterruptedException {
    String refusal = "";
    for (String user : List.of("", " --map-root-user")) {
      String unshare = "unshare" + user + " --net --ipc --pid --mount-proc --kill-child";
      try {
        Host.HERE.run(unshare + " true");
        return List.of(unshare.split(" ", -1));
      } catch (IOException e) {
        refusal = String.valueOf(e.getMessage());
      }
    }
    throw new IOException(
        "cannot make network namespaces. That takes Linux, util-linux's unshare, and either root or a kernel that lets users make user namespaces (unshare -r): "
            + refusal);
  }

  private static void dismiss(Process inside) {
    try {
      inside.getOutputStream().close();
    } catch (IOException e) {
      inside.destroyForcibly();
    }
    inside.onExit().join();
  }

  private static void exitWhenDismissed() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      System.err.println("Lost the process outside: " + e.getMessage());
    }
    Runtime.getRuntime().exit(1);
  }
}
