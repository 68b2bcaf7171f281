package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.e2e.Node;

/** Scale, from the cache and from a stock origin. */
class TrickPlayIT {
  private static final String NEVER_THIN = ",\"neverThin\":true";

  @TempDir static Path folder;

  @TestFactory
  List<DynamicTest> scales() throws IOException {
    Node.shared();
    Stories stories = new Stories();
    Clips.ALL.forEach(
        clip ->
            stories.add(
                "review of " + clip,
                () -> review(StockOrigin.shared(), Clips.folder().resolve(clip))));
    return stories
        .add(
            "review of open GOPs in H.265",
            () ->
                review(
                    "h265", "libx265 -x265-params keyint=47:scenecut=0:open-gop=1:log-level=error"))
        .add(
            "review of open GOPs in slices without CABAC",
            () ->
                review(
                    "cavlc",
                    "libx264 -x264-params keyint=47:scenecut=0:open-gop=1:cabac=0:slices=3"))
        .add("other scales", TrickPlayIT::others)
        .add("a cap", TrickPlayIT::capped)
        .tests();
  }

  private static void review(String name, String encoder) throws Exception {
    Path file = Files.createDirectory(folder.resolve(name)).resolve("clip.mp4");
    String make =
        "ffmpeg -v error -nostdin -f lavfi -i testsrc2=size=160x120:rate=30 -t 12 -pix_fmt yuv420p -c:v "
            + encoder;
    Command.run(
        Stream.concat(Arrays.stream(make.split(" ", 0)), Stream.of(file.toString())).toList());
    try (StockOrigin origin = new StockOrigin(file.getParent())) {
      review(origin, file);
    }
  }

  private static void review(StockOrigin origin, Path file) throws Exception {
    String clip = file.getFileName().toString();
    List<String> keys = keyFrames(file);
    List<String> backwards = new ArrayList<>(keys);
    Collections.reverse(backwards);
    try (Site cold = new Site(Node.shared(), origin, "");
        Site warm = new Site(Node.shared(), origin, NEVER_THIN)) {

      assertSomeOf(keys, shown(cold.url(clip + "?n=1"), "npt=0-", 8));
      assertSomeOf(backwards, shown(cold.url(clip + "?n=2"), "npt=12-", -8));
      Player.playWhole(warm.url(clip));
      warm.awaitStored(clip);
      warm.link.setDown(true);
      assertThat(shown(warm.url(clip), "npt=0-", 8)).as("forwards").isEqualTo(keys);
      assertThat(shown(warm.url(clip), "npt=12-", -8)).as("backwards").isEqualTo(backwards);
    }
  }

  private static void assertSomeOf(List<String> keys, List<String> shown) {
    String numbers = shown.stream().map(keys::indexOf).toList().toString();
    assertThat(shown).as(numbers).hasSizeGreaterThan(1).startsWith(keys.get(0));
    assertThat(keys).as(numbers).containsSubsequence(shown);
  }

  private static List<String> keyFrames(Path file) throws Exception {
    List<String> all = Ffmpeg.read(List.of("-i", file.toString())).pictures();
    List<String> flags =
        Command.run(
                List.of(
                    "ffprobe",
                    "-v",
                    "error",
                    "-select_streams",
                    "v",
                    "-show_entries",
                    "frame=key_frame",
                    "-of",
                    "default=nw=1:nk=1",
                    file.toString()))
            .out()
            .lines()
            .toList();
    assertThat(flags).hasSameSizeAs(all);
    return IntStream.range(0, all.size())
        .filter(i -> flags.get(i).equals("1"))
        .mapToObj(all::get)
        .toList();
  }

  /** What ffmpeg decodes of a review. */
  private static List<String> shown(String url, String range, int scale) throws Exception {
    try (Remote remote = new Remote(url, "Range: " + range, "Scale: " + scale)) {
      return Ffmpeg.play(remote.url(), "tcp", "-allowed_media_types", "video").pictures();
    }
  }

  private static void others() throws Exception {
    try (Recorder recorder = new Recorder();
        Site site = RecordingsIT.site(recorder, NEVER_THIN)) {
      recorder.metadata = true;
      Player.playWhole(site.url("cam"));
      RecordingsIT.cutOnceStored(site, "cam", 6);
      assertThat(recorder.asked("PLAY")).allMatch(play -> play.header("Scale") == null);
      try (Player player = new Player(site.url("cam"))) {
        Recording twice = player.play("npt=0-", "Scale: 2").toEnd();
        assertThat(recorder.numbers(twice)).isEqualTo(recorder.pictures(0, 6));
        assertThat(twice.video().get(149).time()).isCloseTo(5.96, within(0.001));
        assertThat(twice.tracks().get(1)).isEmpty();
        assertThat(recorder.numbers(player.play("npt=5-", "Scale: 0.5").toEnd()))
            .isEqualTo(recorder.pictures(5, 6));

        Recording back = player.play("npt=4.5-2", "Scale: -2.0").toEnd();
        assertThat(player.answered("Range")).isEqualTo("npt=4-2");
        assertThat(recorder.numbers(back)).containsExactly(100, 75, 50);
        assertThat(back.video()).extracting(Recording.Frame::time).containsExactly(4.0, 3.0, 2.0);
        assertThat(recorder.numbers(player.resume().toEnd()))
            .as("it goes on from there")
            .containsSequence(50, 50, 51, 52);

        player.play("npt=0-", "Scale: 5000");
        assertThat(player.answered("Scale")).isEqualTo("128.0");
        assertThat(player.request("PLAY", "Scale: 0").status()).isEqualTo(400);
        assertThat(player.request("PLAY", "Require: onvif-replay").status()).isEqualTo(551);
      }
    }
  }

  /** All 30 key frames at 8x would take 1.3 Mbit/s. */
  private static void capped() throws Exception {
    try (Recorder recorder = new Recorder().recorded(0, 30);
        Site site =
            RecordingsIT.site(recorder, ",\"fillSpeed\":8,\"viewerBitsPerSecond\":400000")) {
      recorder.keyFrameBytes = 20_000;
      site.preload("cam", "");
      RecordingsIT.cutOnceStored(site, "cam", 30);
      try (Player player = new Player(site.url("cam"))) {
        List<Double> times =
            player.play("npt=0-", "Scale: 8").toEnd().video().stream()
                .map(Recording.Frame::time)
                .toList();
        assertThat(times).isSorted().hasSizeBetween(3, 20);
        assertThat(times.get(times.size() - 1)).isGreaterThanOrEqualTo(20);
      }
    }
  }
}
