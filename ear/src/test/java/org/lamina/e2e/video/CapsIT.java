package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import java.net.InetAddress;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lamina.e2e.Node;

/** Viewers under caps, on a path that is fine. The cases run side by side. */
class CapsIT {
  private static final String LECTURE = "lecture.mp4";

  @Test
  void capsHoldAndWhatIsSentIsIntact() throws Exception {
    Together.forEach(Clips.ALL, Ffmpeg::ofClip);
    Together.forEach(Clips.ALL, StockOrigin::played);
    List<Case> cases = new ArrayList<>();
    Clips.ALL.forEach(clip -> cases.add(() -> anOriginsCapThinsColdAndWarm(clip)));
    cases.add(CapsIT::theBandwidthHeaderIsABoundAndFeedsPopularity);
    cases.add(CapsIT::evidenceIsSlowRatherThanThin);
    cases.add(CapsIT::aNetworkIsSharedAndTurnsAwayWhoWouldNotFit);
    Together.forEach(cases, Case::run);
  }

  private static void anOriginsCapThinsColdAndWarm(String clip) throws Exception {
    try (Site site =
        new Site(Node.shared(), StockOrigin.shared(), ",\"viewerBitsPerSecond\":600000")) {
      List<String> original = Ffmpeg.ofClip(clip).pictures();
      // Sound and 25 key frames take 510 kB of isma.mp4's 900. The rest holds 65 of its P-frames,
      // so a quarter of its pictures is the most that any thinning could send.
      int least = original.size() / (clip.equals("isma.mp4") ? 5 : 4);
      for (String transport : List.of("udp", "tcp")) {
        Ffmpeg played = Ffmpeg.play(site.url(clip), transport);
        assertThat(played.pictures().stream().map(original::indexOf).toList())
            .as("%s over %s", clip, transport)
            .hasSizeBetween(least, original.size() - 1)
            .doesNotContain(-1)
            .doesNotHaveDuplicates()
            .isSorted();
        assertThat(played.audio()).isEqualTo(StockOrigin.played(clip).audio());
        site.awaitIdle();
      }
      // The cap allows 900 kB in the clip's 12 s, and a viewer on a miss may be given 1.5 s more.
      await().atMost(Duration.ofMinutes(1)).until(() -> audited(site, "dropped_pictures > 0") == 2);
      assertThat(
              site.query(
                      "select string_agg(bytes::text, ' ') from viewing where origin = ?",
                      site.name)
                  .split(" ", 0))
          .allSatisfy(
              bytes -> assertThat(Long.parseLong(bytes)).as(clip).isBetween(600_000L, 1_050_000L));
    }
  }

  private static void theBandwidthHeaderIsABoundAndFeedsPopularity() throws Exception {
    try (Site site = new Site()) {
      Recording whole = Player.playWhole(site.url(LECTURE));
      site.awaitIdle();
      try (Player player = new Player(site.url(LECTURE))) {
        Wire.Answer refused = player.request("PLAY", "Bandwidth: 20000");
        assertThat(refused.status()).isEqualTo(453);
        assertThat(refused.body()).contains("the Bandwidth header allows 20 kbit/s");

        player.request("OPTIONS", "Bandwidth: 400000");
        player.play("npt=0-").until(5);
        JsonObject shown = viewing(site);
        assertThat(shown.getString("control")).isEqualTo("backlog");
        assertThat(shown.getInt("allowedBitsPerSecond")).isEqualTo(400_000);
        assertThat(shown.getInt("layers")).isBetween(1, 3);
        Recording thin = player.toEnd();
        assertThat(8 * thin.bytes() / 12).isBetween(280_000L, 420_000L);
        assertThat(thin.tracks().get(1)).hasSameSizeAs(whole.tracks().get(1));
      }
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(
              () ->
                  assertThat(
                          site.layer(LECTURE, 3).getJsonNumber("popularity").doubleValue()
                              / site.popularity(LECTURE))
                      .isCloseTo(0.5, within(0.1)));
    }
  }

  private static void evidenceIsSlowRatherThanThin() throws Exception {
    String fields = ",\"viewerBitsPerSecond\":700000,\"neverThin\":true";
    try (Site site = new Site(Node.shared(), StockOrigin.shared(), fields)) {
      assertThat(Ffmpeg.play(site.url(LECTURE), "tcp").pictures())
          .isEqualTo(Ffmpeg.ofClip(LECTURE).pictures());
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> audited(site, "pictures = 360 and dropped_pictures = 0") == 1);
    }
  }

  /** Layer 0 of the lecture takes 155 to 190 kbit/s. No other test's viewer has this address. */
  private static void aNetworkIsSharedAndTurnsAwayWhoWouldNotFit() throws Exception {
    InetAddress branch = InetAddress.getByName("127.0.4.53");
    try (Site site = new Site()) {
      Player.playWhole(site.url(LECTURE));
      site.awaitIdle();
      networks("127.0.4.53/32 total=440k");
      try (Player first = new Player(site.url(LECTURE), branch);
          Player second = new Player(site.url(LECTURE), branch);
          Player third = new Player(site.url(LECTURE), branch)) {
        first.play("npt=0-");
        second.play("npt=0-");
        Wire.Answer refused = third.request("PLAY");
        assertThat(refused.status()).isEqualTo(453);
        assertThat(refused.body()).contains("127.0.4.53/32");
        Together.forEach(
            List.of(first, second),
            player -> assertThat(8 * player.toEnd().bytes() / 12).isBetween(160_000L, 235_000L));
        assertThat(third.request("PLAY").status()).isEqualTo(200);
      } finally {
        networks("");
      }
    }
  }

  private static void networks(String text) throws Exception {
    var answer =
        Node.shared().api().send("PATCH", "/api/v1/policy", "{\"networks\":\"" + text + "\"}");
    assertThat(answer.status()).as(answer.body()).isEqualTo(200);
  }

  private static JsonObject viewing(Site site) throws Exception {
    return site
        .node
        .api()
        .get("/api/v1/viewings?limit=1000")
        .json()
        .getJsonArray("items")
        .getValuesAs(JsonObject.class)
        .stream()
        .filter(viewing -> viewing.getString("origin").equals(site.name))
        .findFirst()
        .orElseThrow();
  }

  private static int audited(Site site, String condition) throws SQLException {
    return Integer.parseInt(
        site.query("select count(*) from viewing where origin = ? and " + condition, site.name));
  }
}
