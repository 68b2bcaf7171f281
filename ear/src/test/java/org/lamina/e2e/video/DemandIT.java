package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.lamina.e2e.Node;

/** Popularity as viewers make it, and preloads as an administrator orders them. */
class DemandIT {
  private static final String LECTURE = "lecture.mp4";

  @Test
  void popularityCountsWhatIsPlayedThroughPauseSeekAndReplay() throws Exception {
    try (Site site = new Site();
        Player clock = new Player(site.url("camera.mp4"));
        Player player = new Player(site.url(LECTURE))) {
      player.play("npt=0-").until(3);
      double played = seconds(player.pause().recording());
      clock.play("npt=0-").until(2);
      assertThat(site.layer(LECTURE, 3).getBoolean("locked")).isTrue();
      assertThat(site.popularity(LECTURE) * 12).isCloseTo(played, within(0.3));

      played += seconds(player.play("npt=10-").toEnd());
      player.play("npt=1-").until(2.5);
      double all = played + seconds(player.pause().recording());
      player.request("TEARDOWN");
      await().until(() -> !site.layer(LECTURE, 3).getBoolean("locked"));
      assertThat(site.popularity(LECTURE) * 12).isCloseTo(all, within(0.5));
    }
  }

  @Test
  void aPreloadedStartPlaysWithTheOriginDown() throws Exception {
    Recording original = StockOrigin.recording(LECTURE);
    try (Site site = new Site()) {
      String preload = site.preload(LECTURE, ",\"seconds\":5");
      Set<Double> progress = new HashSet<>();
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () -> {
                JsonObject now = site.node.api().get(preload).json();
                progress.add(now.getJsonNumber("progress").doubleValue());
                return now.getString("state").equals("done");
              });
      assertThat(progress).contains(0.4, 1.0);
      site.awaitIdle();
      assertThat(site.title(LECTURE).getJsonNumber("meanQuality").doubleValue()).isEqualTo(2);

      site.link.setDown(true);
      try (Player player = new Player(site.url(LECTURE))) {
        player.play("npt=0-").until(5.8).assertPartOf(original);
      }
    }
  }

  @Test
  void aViewersMissTakesTheOnlySessionFromAPreloadWhichThenGoesOn() throws Exception {
    try (Site site = new Site(Node.shared(), StockOrigin.shared(), ",\"maxSessions\":1")) {
      String preload = site.preload(LECTURE, "");
      await().until(() -> site.cachedBytes(LECTURE) > 0);
      try (Player player = new Player(site.url("hevc.mp4"))) {
        assertThat(player.play("npt=0-").until(1.5).video()).hasSizeGreaterThan(40);
        assertThat(site.node.api().get(preload).json().getString("state")).isEqualTo("waiting");
      }
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> site.node.api().get(preload).json().getString("state").equals("done"));
      assertThat(site.cachedBytes(LECTURE)).isGreaterThan(StockOrigin.recording(LECTURE).bytes());
    }
  }

  private static double seconds(Recording recording) {
    return recording.video().size() / 30.0;
  }
}
