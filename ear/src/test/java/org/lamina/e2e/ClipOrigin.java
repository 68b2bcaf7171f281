package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A stock origin with one clip of its own, {@code clip.mp4}, and a live source at {@code live}. */
final class ClipOrigin implements AutoCloseable {
  private final Process process;
  private final String url;

  ClipOrigin(Path folder, int seconds, String size) throws IOException, InterruptedException {
    String options =
        "-f lavfi -i testsrc2=size=%s:rate=10 -t %d -g 10 -c:v libx264 -preset ultrafast -qp 5"
            .formatted(size, seconds);
    assertThat(ffmpeg(options, folder.resolve("clip.mp4").toString()).waitFor()).isZero();
    String tool = Node.CHECKOUT.resolve("tools/rtsp-origin").toString();
    process =
        new ProcessBuilder(tool, folder.toString(), "--port", "0", "--live")
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String banner = process.inputReader().readLine();
    url = banner.substring(banner.indexOf("rtsp://"));
  }

  /** Starts ffmpeg as a viewer that watches to the end. */
  static Process play(String address, String player) throws IOException {
    return ffmpeg(
        "-rtsp_transport tcp",
        "-user_agent",
        player,
        "-i",
        address,
        "-c",
        "copy",
        "-f",
        "null",
        "-");
  }

  String url() {
    return url;
  }

  @Override
  public void close() {
    process.destroy();
  }

  private static Process ffmpeg(String words, String... arguments) throws IOException {
    var command = new ProcessBuilder(("ffmpeg -v error -nostdin " + words).split(" ", -1));
    command.command().addAll(List.of(arguments));
    return command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
  }
}
