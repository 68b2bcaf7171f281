package org.lamina.lab.rig;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;

/**
 * GStreamer's RTSP server for the clips in a folder.
 *
 * @param base ends with a slash
 */
public record Origin(Child process, URI base) {
  private static final Pattern ADDRESS = Pattern.compile("rtsp://[\\d.]+:\\d+/");

  /** Starts one on a free loopback port. */
  public static Origin start(Checkout checkout, Path clips, Workspace workspace)
      throws IOException, InterruptedException {
    return of(
        workspace.start(
            "rtsp-origin", new ProcessBuilder(command(checkout, clips, "127.0.0.1", 0))));
  }

  public static List<String> command(Checkout checkout, Path clips, String address, int port) {
    return List.of(
        checkout.tool("rtsp-origin"),
        clips.toString(),
        "--address",
        address,
        "--port",
        Integer.toString(port));
  }

  /** Waits until a process of {@link #command} listens. */
  public static Origin of(Child process) throws IOException, InterruptedException {
    URI base =
        process.await(
            "listen",
            Duration.ofMinutes(1),
            () ->
                ADDRESS
                    .matcher(process.output())
                    .results()
                    .findFirst()
                    .map(found -> URI.create(found.group())));
    return new Origin(process, base);
  }
}
