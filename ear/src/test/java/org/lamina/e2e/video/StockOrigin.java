package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.lamina.e2e.Node;

/** GStreamer's RTSP server, by tools/rtsp-origin. */
final class StockOrigin implements AutoCloseable {
  private static final Map<String, Recording> RECORDINGS = new ConcurrentHashMap<>();
  private static final Map<String, Ffmpeg> PLAYED = new ConcurrentHashMap<>();
  private static StockOrigin shared;

  private final Process process;
  private final int port;

  StockOrigin(Path folder, String... options) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Node.CHECKOUT.resolve("tools/rtsp-origin").toString(),
                folder.toString(),
                "--threads=-1",
                "--port",
                "0"));
    command.addAll(List.of(options));
    process =
        new ProcessBuilder(command)
            .redirectError(
                ProcessBuilder.Redirect.appendTo(
                    Node.DIST.resolveSibling("rtsp-origin.log").toFile()))
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    String first = process.inputReader(UTF_8).readLine();
    assertThat(first).as("the first line of %s", command).matches(".*:\\d+/");
    port = Integer.parseInt(first.replaceAll(".*:(\\d+)/", "$1"));
  }

  /** Serves the five clips, and a live source at /live. */
  static synchronized StockOrigin shared() throws IOException, InterruptedException {
    if (shared == null) {
      shared = new StockOrigin(Clips.folder(), "--live");
    }
    return shared;
  }

  /** A clip as the shared origin sends it when it is played whole. */
  static Recording recording(String clip) throws IOException, InterruptedException {
    if (!RECORDINGS.containsKey(clip)) {
      RECORDINGS.put(clip, Player.playWhole(shared().url() + "/" + clip));
    }
    return RECORDINGS.get(clip);
  }

  /** The same as ffmpeg reads it. The origin leaves out some of the file's audio at both ends. */
  static Ffmpeg played(String clip) throws IOException, InterruptedException {
    if (!PLAYED.containsKey(clip)) {
      PLAYED.put(clip, Ffmpeg.play(shared().url() + "/" + clip, "tcp"));
    }
    return PLAYED.get(clip);
  }

  int port() {
    return port;
  }

  String url() {
    return "rtsp://127.0.0.1:" + port;
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
