package org.lamina.lab.bench;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Pattern;

/**
 * GStreamer's RTSP server on a free loopback port.
 *
 * @param base ends with a slash
 */
record Origin(Child process, URI base) {
  private static final Pattern ADDRESS = Pattern.compile("rtsp://127\\.0\\.0\\.1:\\d+/");

  static Origin start(Path checkout, Titles titles, Workspace workspace)
      throws IOException, InterruptedException {
    String tool = checkout.resolve("tools/rtsp-origin").toString();
    Child process =
        workspace.start(
            "rtsp-origin", new ProcessBuilder(tool, titles.folder().toString(), "--port", "0"));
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
