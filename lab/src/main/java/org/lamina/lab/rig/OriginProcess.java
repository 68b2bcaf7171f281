package org.lamina.lab.rig;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * GStreamer's RTSP server for the clips in a folder.
 *
 * @param base ends with a slash
 */
public record OriginProcess(Child process, URI base) {
  private static final Pattern ADDRESS = Pattern.compile("rtsp://[\\d.]+:\\d+/");

  /** Starts one on a loopback port, or on a free one if {@code port} is 0. */
  public static OriginProcess start(Path clips, int port, Workspace workspace, String... options)
      throws IOException, InterruptedException {
    var builder = new ProcessBuilder(new ArrayList<>(command(clips, "127.0.0.1", port)));
    builder.command().addAll(List.of(options));
    return of(workspace.start("rtsp-origin", builder));
  }

  public static List<String> command(Path clips, String address, int port) throws IOException {
    String tool = Checkout.tool("rtsp-origin");
    return List.of(tool, clips.toString(), "--address", address, "--port", Integer.toString(port));
  }

  /** Waits until a process of {@link #command} listens. */
  public static OriginProcess of(Child process) throws IOException, InterruptedException {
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
    return new OriginProcess(process, base);
  }
}
