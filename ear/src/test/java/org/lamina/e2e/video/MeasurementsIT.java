package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.lamina.e2e.Api;
import org.lamina.e2e.Node;

/**
 * What the node says that it has done, against what a player and the origin's link have counted.
 */
class MeasurementsIT {
  private static final String CLIP = "lecture.mp4";
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private interface Story {
    void tell(Site site) throws Exception;
  }

  @Test
  void theCountsAgreeWithTheWire() throws Exception {
    Together.forEach(
        List.<Story>of(
            MeasurementsIT::coldThenWarm, MeasurementsIT::seeks, MeasurementsIT::brokenLink),
        story -> {
          try (Site site = new Site()) {
            story.tell(site);
          }
        });
  }

  @Test
  void theOverviewAndTheMetricsShowAViewingWhileItRuns() throws Exception {
    try (Site site = new Site();
        Player player = new Player(site.url(CLIP))) {
      long bytes = player.play("npt=0-").until(1).bytes();
      Api api = site.node.api();
      await().atMost(PATIENCE).until(() -> traffic(site, "delivered_bytes") >= bytes);

      JsonObject hour = api.get("/api/v1/overview?period=hour").json();
      JsonObject totals = hour.getJsonObject("totals");
      assertThat(totals.getJsonNumber("deliveredBytes").longValue()).isGreaterThanOrEqualTo(bytes);
      assertThat(totals.getJsonNumber("startupMillis").doubleValue()).isPositive();
      List<JsonObject> samples = hour.getJsonArray("samples").getValuesAs(JsonObject.class);
      assertThat(samples).hasSize(60);
      assertThat(samples.subList(58, 60)).anyMatch(sample -> sample.getInt("viewers") > 0);

      String metrics = api.get("/metrics").body();
      assertThat(metric(metrics, "lamina_delivered_bytes_total\\{[^}]*video"))
          .isGreaterThanOrEqualTo((double) bytes);
      assertThat(metric(metrics, "lamina_viewers\\{")).isPositive();
      assertThat(metrics).doesNotContain(site.name);
      assertThat(new Api(api.port(), null).get("/metrics").status()).isEqualTo(401);
    }
  }

  @Test
  void anUnknownPeriodIsRefusedByName() throws Exception {
    Api.Answer answer = Node.shared().api().get("/api/v1/overview?period=year");
    assertThat(answer.status()).isEqualTo(400);
    assertThat(answer.body()).contains("hour, day, week or month");
  }

  private static void coldThenWarm(Site site) throws Exception {
    long cold;
    try (Player player = new Player(site.url(CLIP))) {
      player.play("npt=0-").until(5);
      cold = leave(player);
    }
    assertAgrees(site, cold);
    assertThat(viewings(site, "played_micros / 1e6")).isBetween(4.5, 12.0);
    assertThat(viewings(site, "startup_micros")).isPositive();
    long cachedBefore = traffic(site, "cached_bytes");

    long warm;
    try (Player player = new Player(site.url(CLIP))) {
      player.play("npt=0-2").toEnd();
      warm = leave(player);
    }
    assertAgrees(site, cold + warm);
    assertThat(traffic(site, "cached_bytes") - cachedBefore).isEqualTo(warm);
    assertThat(
            site.query(
                "select freezes || ' ' || thinned from viewing where origin = ? order by started_at desc",
                site.name))
        .isEqualTo("0 false");

    long stored = site.cachedBytes(CLIP);
    site.node
        .api()
        .send("DELETE", "/api/v1/titles/" + site.title(CLIP).getString("id") + "/cache", "");
    String purged =
        "select coalesce(sum(bytes), 0) from eviction where origin = ? and cause = 'purged'";
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                assertThat(Long.parseLong(site.query(purged, site.name)))
                    .isPositive()
                    .isEqualTo(stored));
  }

  /** Lead-ins and repairs cross the link and reach no viewer. */
  private static void seeks(Site site) throws Exception {
    long bytes;
    try (Player player = new Player(site.url(CLIP))) {
      player.play("npt=0-").until(1);
      player.play("npt=9-").toEnd();
      bytes = leave(player);
    }
    assertAgrees(site, bytes);
    assertThat(viewings(site, "played_micros / 1e6"))
        .as("without what the seek passed over")
        .isBetween(3.5, 10.0);
  }

  /** The block in which the link breaks is fetched twice, and the viewer waits for it. */
  private static void brokenLink(Site site) throws Exception {
    long bytes;
    try (Player player = new Player(site.url(CLIP))) {
      player.play("npt=0-").until(1.2);
      site.link.setDown(true);
      await().atMost(PATIENCE).until(() -> site.link.refused() >= 2);
      site.link.setDown(false);
      player.until(4);
      bytes = leave(player);
    }
    assertAgrees(site, bytes);
    assertThat(viewings(site, "freezes")).isPositive();
    assertThat(viewings(site, "frozen_micros")).isGreaterThan(500_000);
  }

  /** Returns the RTP bytes that the player has had. */
  private static long leave(Player player) throws IOException {
    player.pause().request("TEARDOWN");
    return player.recording().bytes();
  }

  private static void assertAgrees(Site site, long played) {
    site.awaitIdle();
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () -> {
              assertThat(traffic(site, "delivered_bytes")).isEqualTo(played);
              for (String report : List.of("viewings", "top_titles", "top_titles_by_month")) {
                String sum = "select sum(bytes) from reports." + report + " where origin = ?";
                assertThat(site.query(sum, site.name)).as(report).isEqualTo(String.valueOf(played));
              }
              assertThat(traffic(site, "origin_bytes"))
                  .isCloseTo(site.link.wireBytes(), withinPercentage(2));
            });
  }

  private static long traffic(Site site, String column) throws SQLException {
    return Long.parseLong(
        site.query(
            "select coalesce(sum(" + column + "), 0) from reports.traffic_saved where origin = ?",
            site.name));
  }

  private static double viewings(Site site, String sum) throws SQLException {
    return Double.parseDouble(
        site.query(
            "select coalesce(sum(" + sum + "), 0) from viewing where origin = ?", site.name));
  }

  private static double metric(String metrics, String start) {
    Matcher line = Pattern.compile("(?m)^" + start + ".* (\\S+)$").matcher(metrics);
    assertThat(line.find()).as("%s in %s", start, metrics).isTrue();
    return Double.parseDouble(line.group(1));
  }
}
