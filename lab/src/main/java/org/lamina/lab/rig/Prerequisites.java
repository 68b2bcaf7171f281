package org.lamina.lab.rig;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Checks for the programs that the benchmark runs, so that it can name all that are missing. */
public final class Prerequisites {
  /** A Debian package, and a command that succeeds if it is there. */
  public record Need(String debianPackage, List<String> check) {}

  private static final List<Need> NEEDS =
      List.of(
          new Need("ffmpeg", List.of("ffmpeg", "-version")),
          new Need("python3-gi", python("")),
          new Need(
              "gir1.2-gst-rtsp-server-1.0", python("gi.require_version('GstRtspServer', '1.0')")),
          new Need("gstreamer1.0-plugins-base", element("appsink")),
          new Need("gstreamer1.0-plugins-good", element("rtph264pay")),
          new Need("gstreamer1.0-plugins-bad", element("h264parse")));

  private Prerequisites() {}

  /** Checks for the checkout, ffmpeg, the stock origin, and {@code more}. */
  public static void check(Need... more) throws IOException, InterruptedException {
    Checkout.root();
    if (!Files.exists(Path.of("/proc/self/stat"))) {
      throw new IOException("needs Linux, because it reads CPU time from /proc");
    }
    List<String> missing = new ArrayList<>();
    for (Need need : Stream.concat(NEEDS.stream(), Stream.of(more)).toList()) {
      if (!succeeds(need.check())) {
        missing.add(need.debianPackage());
      }
    }
    if (!missing.isEmpty()) {
      throw new IOException(
          "programs are missing; on Debian: apt-get install " + String.join(" ", missing));
    }
  }

  private static List<String> python(String statements) {
    return List.of("/usr/bin/python3", "-c", "import gi; " + statements);
  }

  private static List<String> element(String name) {
    return python(
        "gi.require_version('Gst', '1.0'); from gi.repository import Gst; Gst.init(None); "
            + ("assert Gst.ElementFactory.find('" + name + "')"));
  }

  private static boolean succeeds(List<String> command) throws InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(Redirect.DISCARD);
    try {
      return builder.start().waitFor() == 0;
    } catch (IOException notInstalled) {
      return false;
    }
  }
}
