package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.e2e.Node;
import org.lamina.e2e.video.Rewriter.Habit;

/**
 * Origins with the habits of devices. Each gives the pictures and sound that GStreamer's server
 * gives without the habit, is cached, and can then be sought in by a player that loses a first
 * packet.
 */
class DevicesIT {
  private static final String TALK = "talk.mp4";
  private static final String H264 = "h264.mp4";
  private static final String H265 = "h265.mp4";
  private static final String MPEG4 = "mpeg4.mp4";
  private static final String ANNOUNCE = "ANNOUNCE * RTSP/1.0\r\nCSeq: 1\r\n";
  private static final int PICTURES = 200;

  @TempDir static Path folder;
  private static StockOrigin origin;
  private static Ffmpeg talk;

  @BeforeAll
  static void makeClips() throws Exception {
    Node.shared();
    ffmpeg(
        "-f lavfi -i testsrc2=size=320x180:rate=25 -f lavfi -i anoisesrc=r=8000:seed=1 -t 8 -pix_fmt yuv420p -c:a aac -c:v libx264 -preset veryfast -x264-params keyint=25:scenecut=0:repeat-headers=1",
        TALK);
    changingSize(H264, "h264", "libx264 -preset ultrafast -x264-params keyint=25:scenecut=0");
    changingSize(
        H265,
        "hevc",
        "libx265 -preset ultrafast -x265-params keyint=25:scenecut=0:bframes=0:open-gop=0:info=0:log-level=error");
    ffmpeg("-f lavfi -i testsrc2=size=320x180:rate=25 -t 8 -c:v mpeg4 -g 25", MPEG4);
    origin = new StockOrigin(folder);
    talk = play(origin.url() + "/" + TALK);
    assertThat(talk.pictures()).hasSize(PICTURES);
  }

  @AfterAll
  static void stop() {
    origin.close();
  }

  @TestFactory
  List<DynamicTest> devices() {
    Stories stories =
        media()
            .add("403 without OPTIONS", () -> plays(TALK, Habits.WantsOptions::new))
            .add(
                "a hang-up after each 401",
                () ->
                    plays(
                        TALK,
                        Habits.HangsUpAfterAChallenge::new,
                        ",\"username\":\"u\",\"password\":\"p\""))
            .add("461 to TCP", () -> plays(TALK, () -> Habits.refusing("interleaved")))
            .add(
                "461 to UDP",
                () -> plays(TALK, () -> Habits.refusing("client_port"), ",\"transport\":\"udp\""))
            .add("control URLs from the root", () -> plays(TALK, Habits.ControlsFromTheRoot::new))
            .add(
                "ANNOUNCE with an SDP",
                () ->
                    plays(
                        TALK,
                        () ->
                            Habits.between(
                                75,
                                ANNOUNCE
                                    + "Content-Type: application/sdp\r\nContent-Length: 5\r\n\r\nv=0\r\n")))
            .add(
                "a bare ANNOUNCE, and more media",
                () -> plays(TALK, () -> Habits.between(75, ANNOUNCE + "\r\n")))
            .add(
                "stray bytes",
                () ->
                    plays(
                        TALK,
                        () ->
                            Habits.between(
                                20, "\1\2junk\n", "$", "$\0\377\377\200\140", "ab$\2", "RTSP/")));
    for (Habits.Reaction reaction : Habits.Reaction.values()) {
      stories.add("OPTIONS: " + reaction, () -> plays(TALK, () -> Habits.onOptions(reaction)));
    }
    return stories.tests();
  }

  private static Stories media() {
    return new Stories()
        .add("H.264 with start codes", () -> plays(TALK, () -> new Habits.JoinedUnits(false)))
        .add("H.265 with start codes", () -> plays(H265, () -> new Habits.JoinedUnits(true)))
        .add("H.264 that changes its size", () -> plays(H264, () -> new Habits.SetsOnce(false)))
        .add("H.265 that changes its size", () -> plays(H265, () -> new Habits.SetsOnce(true)))
        .add("MPEG-4 Part 2", () -> plays(MPEG4, Habit::new))
        .add("one counter", () -> plays(TALK, () -> new Habits.OneCounter(Integer.MAX_VALUE)))
        .add("a loss under one counter", DevicesIT::loss)
        .add("H264/30000 that counts at 90000", () -> plays(TALK, () -> new Habits.Clock(90_000)))
        .add("H264/30000 that counts at 30000", () -> plays(TALK, () -> new Habits.Clock(30_000)))
        .add(
            "a cold seek after a change of size",
            () -> seeksCold(H264, () -> new Habits.SetsOnce(false)))
        .add(
            "a cold seek among start codes",
            () -> seeksCold(TALK, () -> new Habits.JoinedUnits(false)))
        .add("a cold seek under H264/30000", () -> seeksCold(TALK, () -> new Habits.Clock(30_000)));
  }

  private static void plays(String clip, Supplier<Habit> habit) throws Exception {
    plays(clip, habit, "");
  }

  private static void plays(String clip, Supplier<Habit> habit, String fields) throws Exception {
    Ffmpeg direct = direct(clip);
    try (Rewriter device = new Rewriter(origin.port(), habit);
        Site site = new Site(Node.shared(), device.port(), Site.NEVER_THIN + fields)) {
      Ffmpeg cold = play(site.url(clip));
      assertThat(cold.pictures()).hasSize(PICTURES).isEqualTo(direct.pictures());
      assertThat(cold.audio()).isEqualTo(direct.audio());
      RecordingsIT.cutOnceStored(site, clip, 7.9);
      seeks(site, clip, direct);
    }
  }

  private static void seeksCold(String clip, Supplier<Habit> habit) throws Exception {
    try (Rewriter device = new Rewriter(origin.port(), habit);
        Site site = new Site(Node.shared(), device.port(), Site.NEVER_THIN)) {
      seeks(site, clip, direct(clip));
    }
  }

  private static Ffmpeg direct(String clip) throws Exception {
    return clip.equals(TALK) ? talk : decode(List.of("-i", folder.resolve(clip).toString()));
  }

  private static void seeks(Site site, String clip, Ffmpeg direct) throws Exception {
    URI url = URI.create(site.url(clip));
    try (Rewriter lossy =
        new Rewriter(Remote.HOST, url.getPort(), Habits.LosesFirstAfterASeek::new)) {
      String through = "rtsp://" + Remote.HOST + ":" + lossy.port() + url.getRawPath();
      assertThat(play(through, "-noaccurate_seek", "-ss", "6.5").pictures())
          .isEqualTo(direct.pictures().subList(150, PICTURES));
    }
  }

  private static void loss() throws Exception {
    try (Rewriter device = new Rewriter(origin.port(), () -> new Habits.OneCounter(20));
        Site site = new Site(Node.shared(), device.port(), Site.NEVER_THIN)) {
      assertThat(play(site.url(TALK)).pictures())
          .isNotEmpty()
          .hasSizeLessThan(PICTURES)
          .isSubsetOf(talk.pictures());
      assertThat(site.cachedBytes(TALK)).isZero();
    }
  }

  private static Ffmpeg play(String url, String... options) throws Exception {
    List<String> input = new ArrayList<>(List.of(options));
    input.addAll(List.of("-rtsp_transport", "tcp", "-i", url));
    return decode(input);
  }

  /** Scaled to one size, or ffmpeg would take that of the first picture that it meets. */
  private static Ffmpeg decode(List<String> input) throws Exception {
    Command.Output output =
        Command.run(Ffmpeg.command(List.of("ffmpeg"), input, "-vf", "scale=320:180"));
    return new Ffmpeg(
        Ffmpeg.hashes(output.out(), "video"),
        Ffmpeg.hashes(output.out(), "audio"),
        output.errors());
  }

  /** Two sizes of 4 s each, with the parameter sets before every key frame. */
  private static void changingSize(String name, String format, String codec) throws Exception {
    for (String size : List.of("160x120", "320x180")) {
      ffmpeg(
          "-f lavfi -i testsrc2=rate=25:size="
              + size
              + " -t 4 -pix_fmt yuv420p -c:v "
              + codec
              + " -f "
              + format,
          size + name);
    }
    Path both =
        Files.write(folder.resolve(format), Files.readAllBytes(folder.resolve("160x120" + name)));
    Files.write(
        both, Files.readAllBytes(folder.resolve("320x180" + name)), StandardOpenOption.APPEND);
    ffmpeg("-r 25 -f " + format + " -i " + both + " -c copy", name);
  }

  private static void ffmpeg(String options, String name) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(List.of(("ffmpeg -v error -nostdin " + options).split(" ", 0)));
    command.add(folder.resolve(name).toString());
    Command.run(command);
  }
}
