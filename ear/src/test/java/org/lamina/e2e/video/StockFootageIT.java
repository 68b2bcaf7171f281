package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.e2e.Node;

/** Ends and places of real clips, from GStreamer's server to ffmpeg. */
class StockFootageIT {
  private static final String SLIDES = "slides.mp4";
  private static final String LONG_GOPS = "long.mp4";
  private static final String LECTURE = "lecture.mp4";

  @TempDir static Path folder;

  @TestFactory
  List<DynamicTest> clips() throws Exception {
    Node.shared();
    StockOrigin.played(LECTURE);
    return new Stories()
        .add("slides", () -> slides("-g 1"))
        .add("slides with B-frames", () -> slides("-x264-params scenecut=0:bframes=2:b-adapt=0"))
        .add("GOPs of 10 s", StockFootageIT::longGops)
        .add("rtptime=0", () -> twoFills("rtptime=\\d+", "rtptime=0"))
        .add("no RTP-Info", () -> twoFills("RTP-Info:.*\r\n", ""))
        .tests();
  }

  private static Path make(String name, String options) throws Exception {
    Path file = Files.createTempDirectory(folder, "").resolve(name);
    Command.run(
        Stream.concat(
                Arrays.stream(("ffmpeg -v error -nostdin " + options).split(" ", 0)),
                Stream.of(file.toString()))
            .toList());
    return file;
  }

  private static void slides(String coding) throws Exception {
    Path file =
        make(
            SLIDES,
            "-f lavfi -i testsrc2=size=160x120:rate=1/12 -t 48 -pix_fmt yuv420p -c:v libx264 "
                + coding);
    try (var origin = new StockOrigin(file.getParent());
        Site site = new Site(Node.shared(), origin, "")) {
      Ffmpeg got = Ffmpeg.play(site.url(SLIDES), "tcp");
      assertThat(got.pictures())
          .hasSize(4)
          .isEqualTo(Ffmpeg.read(List.of("-i", file.toString())).pictures());
      assertThat(got.errors()).isEmpty();
      RecordingsIT.cutOnceStored(site, SLIDES, 48);
    }
  }

  /** No GOP crosses the link twice: neither that of the seek, nor as a lead-in. */
  private static void longGops() throws Exception {
    Path file =
        make(
            LONG_GOPS,
            "-f lavfi -i testsrc2=size=160x120:rate=25 -f lavfi -i anoisesrc=r=16000:seed=1 -t 30 -pix_fmt yuv420p -c:a aac -c:v libx264 -preset veryfast -x264-params keyint=250:scenecut=0");
    try (var origin = new StockOrigin(file.getParent());
        Site site = new Site(Node.shared(), origin, Site.NEVER_THIN)) {
      var direct = new FutureTask<>(() -> Player.playWhole(origin.url() + "/" + LONG_GOPS));
      new Thread(direct).start();
      try (Player player = new Player(site.url(LONG_GOPS))) {
        player.play("npt=15-").until(20.5);
      }
      await().atMost(Duration.ofMinutes(1)).until(() -> site.listedUntil(LONG_GOPS) >= 30);
      site.preload(LONG_GOPS, "");
      RecordingsIT.cutOnceStored(site, LONG_GOPS, 29.9);
      assertThat(site.link.mediaBytes()).isLessThan(direct.get().bytes() * 6 / 5);
      Player.playWhole(site.url(LONG_GOPS)).assertSameAs(direct.get());
    }
  }

  /** The second fill has only sender reports to place its sound by. */
  private static void twoFills(String truth, String told) throws Exception {
    Supplier<Rewriter.Habit> habit =
        () ->
            new Rewriter.Habit() {
              @Override
              void answer(String head, String body) throws IOException {
                super.answer(head.replaceAll(truth, told), body);
              }
            };
    try (var device = new Rewriter(StockOrigin.shared().port(), habit);
        Site site = new Site(Node.shared(), device.port(), Site.NEVER_THIN)) {
      try (Player player = new Player(site.url(LECTURE))) {
        player.play("npt=0-").until(1);
      }
      site.awaitIdle();
      for (int viewing = 0; viewing < 2; viewing++) {
        Ffmpeg got = Ffmpeg.play(site.url(LECTURE), "tcp");
        assertThat(got.pictures()).isEqualTo(StockOrigin.played(LECTURE).pictures());
        assertThat(got.audio()).isEqualTo(StockOrigin.played(LECTURE).audio());
        RecordingsIT.cutOnceStored(site, LECTURE, 11.9);
      }
    }
  }
}
