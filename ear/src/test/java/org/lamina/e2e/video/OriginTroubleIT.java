package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.EOFException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.e2e.Node;

/** Origins that want a login, lose packets, go away, change, or allow one session. */
class OriginTroubleIT {
  private static final String LECTURE = "lecture.mp4";

  @ParameterizedTest
  @ValueSource(strings = {"--basic", "--digest"})
  void logsInWithTheRegisteredPassword(String scheme) throws Exception {
    try (StockOrigin origin = new StockOrigin(Clips.folder(), scheme, "ann:pa55-word");
        Site right =
            new Site(Node.shared(), origin, ",\"username\":\"ann\",\"password\":\"pa55-word\"");
        Site wrong =
            new Site(Node.shared(), origin, ",\"username\":\"ann\",\"password\":\"wr0ng-word\"");
        Player player = new Player(right.url(LECTURE));
        Wire wire = new Wire(wrong.node.rtspPort())) {
      assertThat(player.play("npt=0-").until(0.5).video()).hasSizeGreaterThan(10);
      assertThat(wire.ask("DESCRIBE", wrong.url(LECTURE)).status()).isEqualTo(502);
      await()
          .untilAsserted(
              () ->
                  assertThat(wrong.node.log())
                      .containsPattern(
                          wrong.name + ".*does not accept the registered user name and password"));
      assertThat(wrong.node.log()).doesNotContain("pa55-word", "wr0ng-word");
    }
  }

  @Test
  void aLostPacketDamagesNoPictureAndItsBlockIsRepairedWhenTheLinkIsIdle() throws Exception {
    List<String> pictures = Ffmpeg.ofClip(LECTURE).pictures();
    Together.forEach(
        List.of(500L, 501L, 502L, 503L),
        packet -> {
          try (Site site = new Site()) {
            site.link.lose(packet);
            assertThat(pictures).containsAll(Ffmpeg.play(site.url(LECTURE), "tcp").pictures());
            long once = StockOrigin.recording(LECTURE).bytes();
            await().atMost(Duration.ofMinutes(1)).until(() -> site.cachedBytes(LECTURE) > once);
            site.awaitIdle();
            assertThat(site.link.mediaBytes()).isBetween(once * 11 / 10, once * 16 / 10);

            site.link.setDown(true);
            Player.playWhole(site.url(LECTURE)).assertSameAs(StockOrigin.recording(LECTURE));
          }
        });
  }

  @Test
  void aViewingOutlastsABrokenLinkWithNoFrameLostOrDoubled() throws Exception {
    Together.forEach(
        List.of(LECTURE, "broadcast.mp4", "camera.mp4"),
        clip -> {
          try (Site site = new Site();
              Player player = new Player(site.url(clip))) {
            player.play("npt=0-").until(5.2);
            site.link.setDown(true);
            await().until(() -> site.link.refused() >= 2);
            site.link.setDown(false);
            player.toEnd().assertSameAs(StockOrigin.recording(clip));
          }
        });
  }

  @Test
  void aViewingOutlastsAStalledOriginWithNoFrameLostOrDoubled() throws Exception {
    Together.forEach(
        List.of(LECTURE, "broadcast.mp4", "camera.mp4"),
        clip -> {
          try (Site site = new Site();
              Player player = new Player(site.url(clip))) {
            player.play("npt=0-").until(5.2);
            site.link.setStalled(true);
            await()
                .atMost(Duration.ofMinutes(1))
                .until(
                    () ->
                        site.node
                            .log()
                            .lines()
                            .anyMatch(
                                line ->
                                    line.contains(site.name + "/")
                                        && line.contains("sent no media")));
            site.link.setStalled(false);
            player.toEnd().assertSameAs(StockOrigin.recording(clip));
          }
        });
  }

  @Test
  void aTitleThatChangedIsDroppedAndNeverSpliced(@TempDir Path other) throws Exception {
    // The same encoder settings and length, and so the same SDP.
    Command.run(
        List.of(
            "ffmpeg",
            "-v",
            "error",
            "-nostdin",
            "-i",
            Clips.folder().resolve("camera.mp4").toString(),
            "-vf",
            "negate",
            "-c:v",
            "libx264",
            "-preset",
            "veryfast",
            "-b:v",
            "1M",
            "-profile:v",
            "baseline",
            "-x264-params",
            "keyint=100:scenecut=0:slices=4",
            other.resolve("camera.mp4").toString()));
    try (StockOrigin replaced = new StockOrigin(other);
        Site site = new Site()) {
      Recording before;
      try (Player player = new Player(site.url("camera.mp4"))) {
        before = player.play("npt=0-").until(3.5);
      }
      site.awaitIdle();
      assertThat(site.cachedBytes("camera.mp4")).isPositive();
      site.link.leadTo(replaced);

      try (Player player = new Player(site.url("camera.mp4"))) {
        assertThatThrownBy(player.play("npt=0-")::toEnd).isInstanceOf(EOFException.class);
        assertThat(player.recording().video())
            .hasSize(100)
            .startsWith(before.video().toArray(Recording.Frame[]::new));
      }
      await().until(() -> site.cachedBytes("camera.mp4") == 0);
      try (Player player = new Player(site.url("camera.mp4"))) {
        assertThat(player.play("npt=0-").until(1).video())
            .isNotEmpty()
            .doesNotContainAnyElementsOf(before.video());
      }
    }
  }

  @Test
  void oneSessionIsSharedOrHandedOverButNeverExceeded() throws Exception {
    try (Site site = new Site(Node.shared(), StockOrigin.shared(), ",\"maxSessions\":1");
        Player first = new Player(site.url(LECTURE));
        Player other = new Player(site.url("camera.mp4"))) {
      first.play("npt=0-").until(0.5);
      assertThat(other.request("PLAY").status()).isEqualTo(453);
      assertThat(first.play("npt=9-").until(9.5).start()).isCloseTo(9, within(0.001));
      first.request("TEARDOWN");
      assertThat(other.play("npt=0-").until(0.5).video()).isNotEmpty();
    }
  }
}
