package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.e2e.Node;

/**
 * Stock players seek and pause, first on a cold title and then on a cached one with its origin cut
 * off. {@link SeekIT} has ffmpeg's seeks.
 */
class PlayersIT {
  private static final String CLIP = "lecture.mp4";
  private static final int PICTURES = 360;

  /** The key frame at 8 s. */
  private static final int SOUGHT = 240;

  @TempDir static Path folder;

  private interface Viewing {
    void of(String url) throws Exception;
  }

  @TestFactory
  List<DynamicTest> players() throws Exception {
    Node.shared();
    Ffmpeg.ofClip(CLIP);
    List<String> sums = checksums(Command.run(showingInfo(Clips.folder().resolve(CLIP))).errors());
    assertThat(sums).hasSize(PICTURES).doesNotHaveDuplicates();
    Stories stories = new Stories();
    for (String transport : List.of("tcp", "udp")) {
      stories
          .add(
              "mpv pauses and seeks over " + transport,
              () -> coldAndWarm(url -> mpv(url, transport, sums)))
          .add(
              "GStreamer pauses over " + transport,
              () ->
                  coldAndWarm(
                      url ->
                          assertThat(gstreamer(url, transport, "frames=60 pause=2 frames=360"))
                              .isEqualTo(range(0, PICTURES))))
          .add("GStreamer seeks over " + transport, () -> coldAndWarm(url -> seek(url, transport)));
    }
    return stories
        .add("ffmpeg is stopped and continued", () -> coldAndWarm(PlayersIT::stoppedFfmpeg))
        .add("GStreamer plays at the rates 8 and -8", PlayersIT::rates)
        .add("MPEG-TS is cached", PlayersIT::transportStream)
        .tests();
  }

  private static void coldAndWarm(Viewing viewing) throws Exception {
    try (Site site = Site.neverThin(Node.shared())) {
      viewing.of(site.url(CLIP));
      cache(site);
      viewing.of(site.url(CLIP));
    }
  }

  private static void cache(Site site) throws Exception {
    site.preload(CLIP, "");
    RecordingsIT.cutOnceStored(site, CLIP, 11.9);
  }

  private static void mpv(String url, String transport, List<String> sums) throws Exception {
    Path script = Node.CHECKOUT.resolve("tools/mpv-steer.lua");
    // With no cache it stops reading while it is paused, which loses datagrams.
    String cache = transport.equals("tcp") ? "no" : "yes";
    String log =
        Command.run(
                List.of(
                    "mpv",
                    "--no-config",
                    "--quiet",
                    "--vo=null",
                    "--ao=null",
                    "--framedrop=no",
                    "--vd-lavc-threads=1",
                    "--vf=lavfi=showinfo",
                    "--msg-level=ffmpeg=v",
                    "--demuxer-seekable-cache=no",
                    "--cache=" + cache,
                    "--rtsp-transport=" + transport,
                    "--script=" + script,
                    url))
            .out();
    assertThat(log).contains("resumed");
    List<Integer> shown = checksums(log).stream().map(sums::indexOf).toList();
    int beforeSeek = shown.size() - (PICTURES - SOUGHT);
    assertThat(beforeSeek).as("pictures before the seek in %s", shown).isBetween(60, SOUGHT - 1);
    assertThat(shown.subList(0, beforeSeek)).isEqualTo(range(0, beforeSeek));
    assertThat(shown.subList(beforeSeek, shown.size())).isEqualTo(range(SOUGHT, PICTURES));
  }

  private static void seek(String url, String transport) throws Exception {
    List<Integer> shown = gstreamer(url, transport, "frames=30 seek=8 frames=120");
    if (transport.equals("tcp")) {
      assertThat(shown).isEqualTo(range(SOUGHT, PICTURES));
    } else {
      // Its flush misses datagrams that still wait in its socket, and those count as frames.
      assertThat(shown).containsSequence(range(SOUGHT, SOUGHT + 60));
    }
  }

  /** The numbers of the pictures since the last seek; -1 for one that the clip does not have. */
  private static List<Integer> gstreamer(String url, String transport, String steps)
      throws Exception {
    String file = Files.createTempFile(folder, "", ".h264").toString();
    List<String> command =
        new ArrayList<>(
            List.of(Node.CHECKOUT.resolve("tools/gst-steer").toString(), url, transport, file));
    command.addAll(List.of(steps.split(" ", 0)));
    Command.run(command);
    return Ffmpeg.read(List.of("-f", "h264", "-i", file)).pictures().stream()
        .map(Ffmpeg.ofClip(CLIP).pictures()::indexOf)
        .toList();
  }

  /** A node that is short of time leaves key frames out, so only their order is sure. */
  private static void rates() throws Exception {
    try (Site site = Site.neverThin(Node.shared())) {
      cache(site);
      assertThat(gstreamer(site.url(CLIP), "tcp", "frames=30 seek=2,8 frames=2"))
          .startsWith(60)
          .allMatch(picture -> picture % 30 == 0)
          .doesNotHaveDuplicates()
          .isSorted();
      assertThat(gstreamer(site.url(CLIP), "tcp", "frames=30 seek=10,-8 frames=2"))
          .startsWith(300)
          .allMatch(picture -> picture % 30 == 0)
          .doesNotHaveDuplicates()
          .isSortedAccordingTo((one, other) -> other - one);
    }
  }

  /** It has no pause key, so it sends no PAUSE: it only stops reading. */
  private static void stoppedFfmpeg(String url) throws Exception {
    Path log = Files.createTempFile(folder, "", ".log");
    Process ffmpeg =
        new ProcessBuilder(
                Ffmpeg.command(
                    List.of("ffmpeg"),
                    List.of("-rtsp_transport", "tcp", "-i", url),
                    "-flush_packets",
                    "1"))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      await()
          .atMost(Duration.ofMinutes(2))
          .until(() -> Ffmpeg.hashes(Files.readString(log), "video").size() >= 30);
      // Like the pauses of the other players, this is the input and no wait for a result.
      Command.run(
          List.of("sh", "-c", "kill -STOP $0 && sleep 3 && kill -CONT $0", "" + ffmpeg.pid()));
      await().atMost(Duration.ofMinutes(2)).until(() -> !ffmpeg.isAlive());
      assertThat(ffmpeg.exitValue()).isZero();
      assertThat(Ffmpeg.hashes(Files.readString(log), "video"))
          .isEqualTo(Ffmpeg.ofClip(CLIP).pictures());
    } finally {
      ffmpeg.destroyForcibly();
    }
  }

  private static void transportStream() throws Exception {
    int rate = 1_504_000;
    Path file = folder.resolve("lecture.ts");
    List<String> remux = new ArrayList<>(List.of("ffmpeg", "-v", "error", "-nostdin", "-i"));
    remux.add(Clips.folder().resolve(CLIP).toString());
    remux.addAll(List.of("-c", "copy", "-muxrate", "" + rate, file.toString()));
    Command.run(remux);
    try (var origin = new TransportStreamOrigin(Files.readAllBytes(file), rate);
        Site site = new Site(Node.shared(), origin.port(), Site.NEVER_THIN)) {
      Ffmpeg direct = Ffmpeg.play("rtsp://127.0.0.1:" + origin.port() + "/lecture.ts", "tcp");
      // Over RTP, ffmpeg never takes the last picture out of its demultiplexer.
      assertThat(direct.pictures()).hasSizeGreaterThanOrEqualTo(PICTURES - 1);
      assertThat(Ffmpeg.ofClip(CLIP).pictures()).containsSubsequence(direct.pictures());
      for (int round = 0; round < 2; round++) {
        Ffmpeg got = Ffmpeg.play(site.url("lecture.ts"), "tcp");
        assertThat(got.pictures()).isEqualTo(direct.pictures());
        assertThat(got.audio()).isNotEmpty().isEqualTo(direct.audio());
        RecordingsIT.cutOnceStored(site, "lecture.ts", origin.seconds() - 0.1);
      }
    }
  }

  private static List<String> showingInfo(Path file) {
    return List.of(
        "ffmpeg", "-nostdin", "-i", file.toString(), "-an", "-vf", "showinfo", "-f", "null", "-");
  }

  private static List<String> checksums(String showinfo) {
    return Pattern.compile(" checksum:(\\w+)")
        .matcher(showinfo)
        .results()
        .map(sum -> sum.group(1))
        .toList();
  }

  private static List<Integer> range(int from, int to) {
    return IntStream.range(from, to).boxed().toList();
  }
}
