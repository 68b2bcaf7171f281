package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.lamina.e2e.Browser;
import org.lamina.e2e.Node;

/** A crash, a database that is away, a full disk, damaged files and ill-behaved clients. */
class FaultsIT {
  private static Node node;
  private static SmallDisk disk;

  @BeforeAll
  static void start() throws Exception {
    node = new Node().start();
    disk = new SmallDisk(node);
    Together.forEach(Clips.ALL, StockOrigin::recording);
  }

  @AfterAll
  static void stop() {
    try {
      disk.unmount();
    } finally {
      node.close();
    }
  }

  @Test
  void afterSigkillDuringAFillWhatTheTableListsPlaysExactly() throws Exception {
    try (Site site = new Site(node, StockOrigin.shared(), "")) {
      Player paused = new Player(node.rtspUrl("library", "sample.mp4"));
      int seen = paused.play("npt=0-").until(1).video().size();
      paused.pause();
      String progress =
          "select count(*) from viewing where origin = 'library' and bytes > 0 and played_micros > 0 and pictures >= "
              + seen;
      await().atMost(Duration.ofMinutes(1)).until(() -> site.query(progress).equals("1"));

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
      paused.close();
      for (Player player : players) {
        player.close();
      }
      site.link.setDown(true);
      Files.writeString(folder.resolve("123.part"), "half written");
      node.start();

      assertThat(site.query(progress + " and interrupted")).isEqualTo("1");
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
      Browser.asAdmin(
          node,
          admin ->
              assertThat(
                      admin.seesRow("/reports.xhtml?report=viewings&origin=library", "sample.mp4"))
                  .containsPattern("\\d [kM]B\\s+at least: interrupted"));
    }
  }

  /** The disk fills while PostgreSQL is away. What disturbs no other test uses the shared node. */
  @TestFactory
  List<DynamicTest> faults() throws Exception {
    Node shared = Node.shared();
    Stories stories =
        new Stories()
            .add("stalled viewers, half-open connections and garbage", new Nuisance(shared)::story)
            .add("one address takes too much", new Flood(shared)::story);
    for (Damage damage : Damage.values()) {
      stories.add("a segment file is " + damage, damage::story);
    }
    Site watched = Site.neverThin(node);
    Site crowdedOut = Site.neverThin(node);
    Outage outage = new Outage(watched);
    return stories
        .add("PostgreSQL is away for a minute", () -> closing(watched, outage::story))
        .add("the disk fills", () -> closing(crowdedOut, () -> disk.story(crowdedOut)))
        .tests();
  }

  private static void closing(Site site, Case story) throws Exception {
    try (site) {
      story.run();
    }
  }
}
