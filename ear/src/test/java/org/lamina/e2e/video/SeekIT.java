package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each viewer's own position, and the timeline that seeks put together. */
class SeekIT {

  /** On key frames, just after them, and between; with GStreamer each kind starts differently. */
  private static final List<Double> POSITIONS = List.of(0.5, 3.138, 4.0, 6.7, 9.002);

  @Test
  void aTitleCachedInPiecesPlaysWholeWithTheOriginsFrames() throws Exception {
    Together.forEach(Clips.ALL, StockOrigin::recording);
    Together.forEach(
        IntStream.range(0, 2 * Clips.ALL.size()).boxed().toList(),
        seed -> {
          String clip = Clips.ALL.get(seed / 2);
          Recording original = StockOrigin.recording(clip);
          List<Double> positions = new ArrayList<>(POSITIONS);
          Collections.shuffle(positions, new Random(seed));
          try (Site site = new Site()) {
            try (Player player = new Player(site.url(clip))) {
              for (double position : positions.subList(0, 3 + seed % 2)) {
                Recording piece = player.play("npt=" + position + "-").until(position + 3);
                assertThat(piece.start())
                    .isCloseTo(keyFrameAtOrBefore(clip, position), within(0.001));
                piece.assertPartOf(original);
              }
            }
            site.awaitIdle();
            assertThat(site.cachedBytes(clip)).isPositive();

            Player.playWhole(site.url(clip)).assertSameAs(original);
            site.awaitIdle();
            site.link.setDown(true);
            Player.playWhole(site.url(clip)).assertSameAs(original);
          }
        });
  }

  @Test
  void oneViewersSeekOrPauseMovesNoOther() throws Exception {
    Recording original = StockOrigin.recording("lecture.mp4");
    try (Site site = new Site();
        Player steady = new Player(site.url("lecture.mp4"));
        Player restless = new Player(site.url("lecture.mp4"))) {
      steady.play("npt=0-");
      restless.play("npt=0-").until(1);
      Recording paused = restless.pause().recording();
      steady.until(4);
      restless.request("GET_PARAMETER");
      assertThat(restless.recording()).isEqualTo(paused);

      restless.resume().until(3).assertPartOf(original);
      restless.play("npt=9.5-").until(10).assertPartOf(original);
      assertThat(restless.request("PLAY", "Range: npt=9000-").status()).isEqualTo(457);
      restless.until(11).assertPartOf(original);
      restless.play("npt=2.5-").until(3).assertPartOf(original);
      assertThat(restless.request("TEARDOWN").status()).isEqualTo(200);

      steady.toEnd().assertSameAs(original);
      DoubleSummaryStatistics offsets =
          steady.clockOffsets().stream().mapToDouble(offset -> offset).summaryStatistics();
      assertThat(offsets.getCount()).as("sender reports").isGreaterThanOrEqualTo(4);
      assertThat(offsets.getMax() - offsets.getMin())
          .as("their disagreement in seconds")
          .isLessThan(0.0001);
    }
  }

  @Test
  void aRangeWithAnEndStopsThereAndItsFirstBlockIsCachedAfterwards() throws Exception {
    Recording original = StockOrigin.recording("lecture.mp4");
    try (Site site = new Site()) {
      for (boolean warm : List.of(false, true)) {
        site.link.setDown(warm);
        try (Player player = new Player(site.url("lecture.mp4"))) {
          Recording part = player.play("npt=5.5-8").toEnd();
          part.assertPartOf(original);
          assertThat(part.start()).isCloseTo(5, within(0.001));
          assertThat(part.video().size()).isBetween(90, 91);
        }
        site.awaitIdle();
      }
    }
  }

  @Test
  void ffmpegSeeksToTheSamePicturesColdAndWarm() throws Exception {
    Together.forEach(
        Clips.ALL,
        clip -> {
          List<String> all = Ffmpeg.ofClip(clip).pictures();
          try (Site site = new Site()) {
            for (int round = 0; round < 2; round++) {
              // From any server, ffmpeg shows the key frame before it skips to the position.
              List<String> shown = Ffmpeg.play(site.url(clip), "tcp", "-ss", "8.6").pictures();
              List<String> tail = shown.subList(1, shown.size());
              assertThat(all).contains(shown.get(0));
              assertThat(tail.size() * 12.0 / all.size())
                  .as("seconds played")
                  .isCloseTo(3.4, within(0.1));
              assertThat(tail).isEqualTo(all.subList(all.size() - tail.size(), all.size()));
            }
          }
        });
  }

  private static double keyFrameAtOrBefore(String clip, double position) {
    double gop =
        switch (clip) {
          case "camera.mp4" -> 4;
          case "broadcast.mp4" -> 47 * 1001 / 30000.0;
          case "isma.mp4" -> 0.5;
          default -> 1;
        };
    return Math.floor(position / gop) * gop;
  }
}
