package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.e2e.Node;

/** Stock players, a stock origin, and the node between them. */
class PlaybackIT {

  @ParameterizedTest
  @ValueSource(strings = {"tcp", "udp"})
  void everyClipPlaysExactlyColdAndThenFromDisk(String transport) throws Exception {
    Together.forEach(Clips.ALL, StockOrigin::played);
    Together.forEach(
        Clips.ALL,
        clip -> {
          try (Site site = new Site()) {
            assertExact(Ffmpeg.play(site.url(clip), transport), clip);
            site.awaitIdle();
            site.awaitStored(clip);
            long cold = site.link.mediaBytes();

            assertExact(Ffmpeg.play(site.url(clip), transport), clip);
            assertThat(site.link.mediaBytes()).isEqualTo(cold);
            assertThat(site.cachedBytes(clip)).isBetween(cold, cold * 11 / 10);
          }
        });
  }

  @Test
  void anOriginOverUdpFillsTheCacheToo() throws Exception {
    Together.forEach(
        List.of("lecture.mp4", "camera.mp4", "hevc.mp4"),
        clip -> {
          try (Site site =
              new Site(Node.shared(), StockOrigin.shared(), ",\"transport\":\"udp\"")) {
            Recording cold = Player.playWhole(site.url(clip));
            site.awaitIdle();
            assertThat(site.link.mediaBytes()).as("interleaved bytes").isZero();
            site.link.setDown(true);
            try (Player warm = new Player(site.url(clip))) {
              warm.play("npt=9-").toEnd().assertPartOf(cold);
            }
            cold.assertSameAs(StockOrigin.recording(clip));
            assertThat(site.cachedBytes(clip)).isGreaterThan(cold.bytes());
          }
        });
  }

  @Test
  void gstreamerPlaysEveryClipColdOverTcpAndWarmOverUdp() throws Exception {
    Together.forEach(
        Clips.ALL,
        clip -> {
          try (Site site = new Site()) {
            for (String transport : List.of("tcp", "udp")) {
              assertThat(gstreamer(site.url(clip + "?a=1&b=/2"), clip, transport).pictures())
                  .isEqualTo(Ffmpeg.ofClip(clip).pictures());
            }
          }
        });
  }

  @Test
  void twentyViewersOfAColdTitleShareOneCopy() throws Exception {
    Recording original = StockOrigin.recording("lecture.mp4");
    try (Site site = new Site()) {
      Together.forEach(
          IntStream.range(0, 20).boxed().toList(),
          viewer -> {
            // Half come at once, and the others as the fill goes on.
            long after = Math.max(0, viewer - 9) * original.bytes() / 30;
            await().atMost(Duration.ofMinutes(1)).until(() -> site.link.mediaBytes() >= after);
            Player.playWhole(site.url("lecture.mp4")).assertSameAs(original);
          });
      assertThat(site.link.mediaBytes()).isLessThanOrEqualTo(original.bytes() * 12 / 10);
    }
  }

  @Test
  void gstreamerEndsByItselfWhenItRendersInTime(@TempDir Path folder) throws Exception {
    // It takes a short title with B-frames to set off the timer of a range's end too early.
    Command.run(
        List.of(
            "ffmpeg",
            "-v",
            "error",
            "-nostdin",
            "-i",
            Clips.folder().resolve("isma.mp4").toString(),
            "-t",
            "4",
            "-c:v",
            "mpeg4",
            "-g",
            "15",
            "-bf",
            "2",
            folder.resolve("short.mp4").toString()));
    try (StockOrigin origin = new StockOrigin(folder);
        Site site = new Site(Node.shared(), origin, "")) {
      Player.playWhole(site.url("short.mp4"));
      String pipeline =
          "rtspsrc protocols=tcp location="
              + site.url("short.mp4")
              + " rtpmp4vdepay ! fakesink sync=true rtpmp4gdepay ! fakesink sync=true";
      assertThat(playPipeline(pipeline).out()).contains("Got EOS");
    }
  }

  @Test
  void ffmpegPlaysATitleWithAQuery() throws Exception {
    try (Site site = new Site()) {
      List<String> start =
          Ffmpeg.play(site.url("lecture.mp4?a=1&b=%2F"), "tcp", "-t", "1").pictures();
      assertThat(start)
          .hasSizeGreaterThan(25)
          .isEqualTo(Ffmpeg.ofClip("lecture.mp4").pictures().subList(0, start.size()));
      assertThat(site.title("lecture.mp4?a=1&b=%2F")).isNotNull();
    }
  }

  @Test
  void aLiveSourceIsRelayedAndNotStored() throws Exception {
    try (Site site = new Site()) {
      assertThat(Ffmpeg.play(site.url("live"), "tcp", "-t", "5").pictures())
          .hasSizeGreaterThan(50)
          .doesNotHaveDuplicates();
      site.awaitIdle();
      assertThat(site.title("live")).isNull();
    }
  }

  private static void assertExact(Ffmpeg played, String clip)
      throws IOException, InterruptedException {
    assertThat(played.pictures()).isEqualTo(Ffmpeg.ofClip(clip).pictures());
    assertThat(played.audio()).isEqualTo(StockOrigin.played(clip).audio());
  }

  private static Command.Output playPipeline(String pipeline)
      throws IOException, InterruptedException {
    return Command.run(List.of(Node.CHECKOUT.resolve("tools/gst-play").toString(), pipeline));
  }

  /** Saves what rtspsrc receives of the video, and has ffmpeg decode that. */
  private static Ffmpeg gstreamer(String url, String clip, String transport)
      throws IOException, InterruptedException {
    String[] codec =
        switch (clip) {
          case "hevc.mp4" ->
              new String[] {"hevc", "rtph265depay ! video/x-h265,stream-format=byte-stream"};
          case "isma.mp4" ->
              new String[] {"m4v", "rtpmp4vdepay ! mpeg4videoparse config-interval=-1"};
          default -> new String[] {"h264", "rtph264depay ! video/x-h264,stream-format=byte-stream"};
        };
    Path stream = Files.createTempFile("lamina-test", ".es");
    try {
      String audio = clip.equals("camera.mp4") ? "" : " rtpmp4gdepay ! fakesink async=false";
      playPipeline(
          "rtspsrc protocols="
              + transport
              + " location="
              + url
              + " "
              + codec[1]
              + " ! filesink async=false location="
              + stream
              + audio);
      return Ffmpeg.read(List.of("-f", codec[0], "-i", stream.toString()));
    } finally {
      Files.delete(stream);
    }
  }
}
