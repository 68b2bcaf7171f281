package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.lamina.e2e.Node;

/** Links with a budget. The lecture and the camera each take a little over 1 Mbit/s. */
class BudgetIT {
  private static final String LECTURE = "lecture.mp4";
  private static final String CAMERA = "camera.mp4";

  @Test
  void aLinkIsSharedWithinItsBudget() throws Exception {
    Clips.folder();
    Node.shared();
    Together.forEach(
        List.<Callable<Site>>of(
            BudgetIT::aNewcomerIsRefusedAndTheOneWhoPlaysMaySeek,
            BudgetIT::aPreloadRunsBesideAMissIfBothFit,
            BudgetIT::theScheduleOverridesTheBudget),
        test -> test.call().close());
  }

  private static Site aNewcomerIsRefusedAndTheOneWhoPlaysMaySeek() throws Exception {
    Site site = site(",\"bitsPerSecond\":\"1.6M\"");
    try (Player first = new Player(site.url(LECTURE));
        Player other = new Player(site.url(CAMERA))) {
      first.play("npt=0-").until(0.5);
      assertThat(other.request("PLAY").status()).isEqualTo(453);
      awaitLog(
          site,
          " has a budget of 1.6 Mbit/s, viewings under way take 1.\\d+ Mbit/s, and this title needs 1 Mbit/s");
      try (Player sharing = new Player(site.url(LECTURE))) {
        assertThat(sharing.play("npt=0-").until(0.5).video()).isNotEmpty();
      }
      assertThat(first.play("npt=10-").until(10.5).video()).isNotEmpty();
      assertThat(site.cachedBytes(CAMERA)).isZero();
      first.request("TEARDOWN");
      assertThat(other.play("npt=0-").until(0.5).video()).isNotEmpty();
    }
    return site;
  }

  private static Site aPreloadRunsBesideAMissIfBothFit() throws Exception {
    Site site = site(",\"bitsPerSecond\":\"3M\"");
    try (Player player = new Player(site.url(LECTURE))) {
      player.play("npt=0-").until(0.5);
      site.preload(CAMERA, "");
      player.until(8);
      assertThat(site.cachedBytes(CAMERA)).isPositive();

      JsonObject origin = site.node.api().get("/api/v1/origins/" + site.name).json();
      assertThat(origin.getInt("receivedBitsPerSecond")).isPositive();
      assertThat(origin.getJsonNumber("roundTripMillis").doubleValue()).isPositive();
      assertThat(origin.getJsonNumber("loss").doubleValue()).isZero();
      assertThat(
              site.node
                  .api()
                  .send("PUT", "/api/v1/origins/" + site.name, origin.toString())
                  .status())
          .isEqualTo(200);
    }
    return site;
  }

  private static Site theScheduleOverridesTheBudget() throws Exception {
    Site site =
        site(
            ",\"bitsPerSecond\":\"9M\",\"schedule\":\"00:00-12:00 rate=500k; 12:00-00:00 rate=500k\"");
    try (Player player = new Player(site.url(LECTURE))) {
      assertThat(player.request("PLAY").status()).isEqualTo(453);
    }
    awaitLog(site, " has a budget of 500 kbit/s, and this title needs 1.07 Mbit/s");
    String preload = site.preload(CAMERA, ",\"seconds\":1");
    await()
        .until(
            () ->
                site.node
                    .api()
                    .get(preload)
                    .json()
                    .getString("cause", "")
                    .contains("more than the whole budget"));
    assertThat(site.link.mediaBytes()).isZero();

    site.node.api().putOrigin(site.name, site.link.url());
    await().atMost(Duration.ofMinutes(1)).until(() -> site.cachedBytes(CAMERA) > 0);
    return site;
  }

  private static Site site(String fields) throws Exception {
    return new Site(Node.shared(), StockOrigin.shared(), fields);
  }

  private static void awaitLog(Site site, String cause) {
    await()
        .untilAsserted(
            () -> assertThat(site.node.log()).containsPattern("the link to " + site.name + cause));
  }
}
