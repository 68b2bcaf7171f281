package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lamina.e2e.Node;

/** What a crash or a damaged file leaves behind. */
class DiskIT {

  @Test
  void afterSigkillDuringAFillWhatTheTableListsPlaysExactly() throws Exception {
    Together.forEach(Clips.ALL, StockOrigin::recording);
    try (Node node = new Node().start();
        Site site = new Site(node, StockOrigin.shared(), "")) {
      List<Player> players = new ArrayList<>();
      for (String clip : Clips.ALL) {
        players.add(new Player(site.url(clip)).play("npt=0-"));
      }
      // A viewing is held while its player does not read, and would count for nothing.
      players.get(Clips.ALL.indexOf("lecture.mp4")).until(6);
      await().atMost(Duration.ofMinutes(1)).until(() -> site.listedUntil("lecture.mp4") >= 6);
      Path folder = site.folder("lecture.mp4");
      assertThat(
              node.api()
                  .send(
                      "PUT",
                      "/api/v1/titles/" + site.title("lecture.mp4").getString("id") + "/pin",
                      "")
                  .status())
          .isEqualTo(204);
      node.kill();
      for (Player player : players) {
        player.close();
      }
      site.link.setDown(true);
      Files.writeString(folder.resolve("123.part"), "half written");
      node.start();

      assertThat(site.title("lecture.mp4").getBoolean("pinned")).isTrue();
      assertThat(site.popularity("lecture.mp4"))
          .as("all but the last seconds of play")
          .isBetween(0.16, 0.9);
      assertThat(site.layer("lecture.mp4", 0).getBoolean("locked")).isFalse();
      assertThat(site.listedBytes()).isEqualTo(site.diskBytes());
      Together.forEach(
          Clips.ALL,
          clip -> {
            double until = site.listedUntil(clip);
            assertThat(until).isBetween(2.0, 11.0);
            try (Player player = new Player(site.url(clip))) {
              player.play("npt=0-").until(until - 0.15).assertPartOf(StockOrigin.recording(clip));
            }
          });

      site.link.setDown(false);
      Together.forEach(
          Clips.ALL,
          clip -> Player.playWhole(site.url(clip)).assertSameAs(StockOrigin.recording(clip)));
    }
  }

  @Test
  void aDamagedOrMissingFileIsFetchedAgain() throws Exception {
    try (Site site = new Site()) {
      Recording original = Player.playWhole(site.url("lecture.mp4"));
      site.awaitIdle();
      Path folder = site.folder("lecture.mp4");
      byte[] flipped = Files.readAllBytes(folder.resolve("1-1.seg"));
      flipped[flipped.length / 2] ^= 1;
      Files.write(folder.resolve("1-1.seg"), flipped);
      Files.delete(folder.resolve("4-0.seg"));

      Player.playWhole(site.url("lecture.mp4")).assertSameAs(original);
      site.awaitIdle();
      site.link.setDown(true);
      try (Player player = new Player(site.url("lecture.mp4"))) {
        player.play("npt=3-").until(9).assertPartOf(original);
      }
    }
  }
}
