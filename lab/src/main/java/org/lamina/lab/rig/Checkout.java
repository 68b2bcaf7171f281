package org.lamina.lab.rig;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The sources from which the lab was started. */
public final class Checkout {
  private Checkout() {}

  /** Fails if the lab was not started from a checkout. */
  static Path root() throws IOException {
    Path root = Path.of(System.getProperty("lamina.checkout", "")).toAbsolutePath();
    if (!Files.isExecutable(root.resolve("tools/rtsp-origin"))) {
      throw new IOException(root + " has no tools/rtsp-origin; run ./lamina bench from a checkout");
    }
    return root;
  }

  public static String tool(String name) throws IOException {
    return root().resolve("tools").resolve(name).toString();
  }

  /**
   * The folder of the build that the lab belongs to. A node runs it even if the sources have
   * changed since.
   */
  static String dist() {
    return System.getProperty("lamina.dist", "");
  }

  /** The command that runs a class of the lab in a small JVM of its own. */
  public static List<String> java(Class<?> main) throws IOException {
    return List.of(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-XX:+UseSerialGC",
        "-XX:TieredStopAtLevel=1",
        "-XX:-UsePerfData",
        "-Dlamina.checkout=" + root(),
        "-Dlamina.dist=" + dist(),
        "-cp",
        System.getProperty("java.class.path"),
        main.getName());
  }
}
