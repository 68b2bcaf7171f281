package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import jakarta.json.JsonObject;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.lamina.e2e.Browser;
import org.lamina.e2e.Node;
import org.openqa.selenium.Keys;

/** What an administrator can read of a title that is not stored, and of an origin that is down. */
class ReasonsIT {
  private static final String CLIP = "lecture.mp4";
  private static final String FAILURES =
      """
      select coalesce(string_agg(path || ' ' || failed, ', ' order by path), '')
      from reports.viewings where origin = ? and cause <> ''""";

  private Node node;

  @TestFactory
  List<DynamicTest> stories() throws Exception {
    node = Node.shared();
    StockOrigin.shared();
    return new Stories()
        .add("a failed DESCRIBE is kept without its token, until it succeeds", this::undescribed)
        .add("lost pictures are counted, and their cause is logged once", this::lossy)
        .add("a live source says why it is only relayed", this::live)
        .add("a damaged file is a reason until the title is whole again", this::damaged)
        .add("a library file that cannot be played says why", this::unplayable)
        .add("a viewing that is broken off is audited as failed", this::failed)
        .add("the console shows reasons, failures and origins that are down", this::console)
        .add("an RTSP origin is listed as down, and recovers", this::rtspOriginDown)
        .add("a web origin is listed as down, and recovers", this::webOriginDown)
        .tests();
  }

  private void undescribed() throws Exception {
    try (Site site = new Site(node, StockOrigin.shared(), ",\"tokenParameters\":\"key\"");
        Wire wire = new Wire(node.rtspPort())) {
      site.link.setDown(true);
      for (int i = 0; i < 3; i++) {
        assertThat(wire.ask("DESCRIBE", site.url(CLIP + "?key=hush")).status()).isEqualTo(502);
      }
      assertThat(reasons(site.name, CLIP))
          .isNotEmpty()
          .allSatisfy(
              reason -> {
                assertThat(reason.getString("kind")).isEqualTo("not-described");
                assertThat(reason.getString("cause")).contains("origin");
                assertThat(reason.getString("advice")).isNotBlank();
                assertThat(reason).doesNotContainKey("resolvedAt");
              });
      assertThat(node.api().get("/api/v1/reasons").body()).doesNotContain("hush");

      site.link.setDown(false);
      assertThat(wire.ask("DESCRIBE", site.url(CLIP)).status()).isEqualTo(200);
      assertThat(site.title(CLIP).getJsonArray("reasons").getValuesAs(JsonObject.class))
          .isNotEmpty()
          .allSatisfy(reason -> assertThat(reason).containsKey("resolvedAt"));
      assertThat(test(site, CLIP).getBoolean("cacheable")).isTrue();
    }
  }

  private void lossy() throws Exception {
    try (Site site = Site.neverThin(node)) {
      site.link.loseEvery(100);
      try (Player player = new Player(site.url(CLIP))) {
        player.play("npt=0-").until(6);
        player.request("TEARDOWN");
      }
      String route = "/api/v1/reports/delivered-quality?origin=" + site.name;
      JsonObject day = soon().until(() -> items(route), days -> !days.isEmpty()).get(0);
      assertThat(day.getInt("lost_pictures")).isPositive();
      assertThat(day.getJsonNumber("picture_ratio").doubleValue()).isLessThan(1);
      assertThat(reasons(site.name, CLIP))
          .anySatisfy(reason -> assertThat(reason.getString("kind")).isEqualTo("packets-lost"));
      assertThat(logLines(site.name + "/" + CLIP, "packets were lost")).hasSize(1);
      assertThat(test(site, CLIP).getBoolean("cacheable")).isFalse();
    }
  }

  private void live() throws Exception {
    try (Site site = new Site();
        Player player = new Player(site.url("live"))) {
      player.play("npt=0-").until(1);
      soon()
          .untilAsserted(
              () ->
                  assertThat(reasons(site.name, "live"))
                      .map(reason -> reason.getString("kind"))
                      .contains("no-end"));
      assertThat(test(site, "live").getBoolean("cacheable")).isFalse();
    }
  }

  private void damaged() throws Exception {
    try (Site site = new Site()) {
      site.preload(CLIP, "");
      site.awaitStored(CLIP);
      try (var files = Files.list(site.folder(CLIP))) {
        for (Path file : files.filter(each -> each.toString().matches(".*[45]-0.seg")).toList()) {
          Files.writeString(file, "damaged");
        }
      }
      try (Player player = new Player(site.url(CLIP))) {
        player.play("npt=7-").toEnd();
      }
      site.preload(CLIP, "");
      soon()
          .untilAsserted(
              () ->
                  assertThat(reasons(site.name, CLIP))
                      .filteredOn(reason -> reason.getString("kind").equals("damaged"))
                      .singleElement()
                      .satisfies(reason -> assertThat(reason).containsKey("resolvedAt")));
      assertThat(logLines(site.name + "/" + CLIP, "was dropped from the disk")).hasSize(1);
    }
  }

  private void unplayable() throws Exception {
    Path file = Files.writeString(node.home().resolve("library/no-movie.mp4"), "text ".repeat(99));
    try (Wire wire = new Wire(node.rtspPort())) {
      Wire.Answer answer = wire.ask("DESCRIBE", node.rtspUrl("library", "no-movie.mp4"));
      assertThat(answer.status()).isEqualTo(415);
      assertThat(reasons("library", "no-movie.mp4"))
          .singleElement()
          .satisfies(
              reason -> {
                assertThat(reason.getString("kind")).isEqualTo("unplayable");
                assertThat(reason.getString("cause")).isEqualTo(answer.body().strip());
              });
    } finally {
      Files.delete(file);
    }
  }

  private void failed() throws Exception {
    try (Site site = new Site();
        Player whole = new Player(site.url("camera.mp4"));
        Player broken = new Player(site.url(CLIP))) {
      whole.play("npt=0-").until(1);
      whole.request("TEARDOWN");
      broken.play("npt=0-").until(1);
      site.link.setDown(true);
      soon()
          .untilAsserted(
              () ->
                  assertThat(site.query(FAILURES, site.name))
                      .isEqualTo("camera.mp4 false, lecture.mp4 true"));
      JsonObject day = items("/api/v1/reports/delivered-quality?origin=" + site.name).get(0);
      assertThat(day.getInt("failed_viewings")).isEqualTo(1);
    }
  }

  private void console() throws Exception {
    try (Site site = new Site();
        Browser admin = new Browser(node)) {
      admin.open("/");
      admin.type("username", "admin");
      admin.type("password", Node.PASSWORD + Keys.ENTER);
      admin.sees("Overview");

      String absent = "<b>absent.mp4";
      try (Wire wire = new Wire(node.rtspPort())) {
        assertThat(wire.ask("DESCRIBE", site.url(absent)).status()).isEqualTo(404);
      }
      admin.open("/titles.xhtml?origin=" + site.name);
      admin.sees(site.name + "/" + absent, "The origin answered DESCRIBE with 404");
      admin.inspect("reasons-titles");
      String id = items("/api/v1/reasons?origin=" + site.name).get(0).getString("id");
      admin.open("/title.xhtml?id=" + id);
      admin.sees("Nothing of this source is in the cache", "has nothing at that path");
      admin.inspect("reasons-source");

      try (Player player = new Player(site.url(CLIP))) {
        player.play("npt=0-").until(1);
        site.link.setDown(true);
        admin.open("/origins.xhtml");
        admin.sees("Found down");
        awaitState(site.name, "down");
        admin.inspect("reasons-origins");
        soon().until(() -> site.query(FAILURES, site.name).equals(CLIP + " true"));
      }
      admin.open("/reports.xhtml?report=viewings&origin=" + site.name);
      admin.sees("Yes: ");
      admin.inspect("reasons-audit");
      admin.open("/reports.xhtml?report=delivered-quality&origin=" + site.name);
      admin.sees("Lost pictures");
      admin.inspect("reasons-quality");

      admin.open("/title.xhtml?id=" + site.title(CLIP).getString("id"));
      admin.sees("Why it is not stored, or loses pictures", "What to do:");
      admin.inspect("reasons-title");
      site.link.setDown(false);
      admin.open("/origin.xhtml?name=" + site.name);
      admin.type("origin:path", CLIP);
      admin.press("origin:test");
      admin.sees("When it was last fetched, not all was cached");
      admin.inspect("reasons-test");
    }
  }

  private void rtspOriginDown() throws Exception {
    try (Site site = new Site()) {
      awaitState(site.name, "up");
      site.link.setStalled(true);
      assertThat(awaitState(site.name, "down").getString("downCause")).contains("did not answer");
      site.link.setStalled(false);
      assertThat(awaitState(site.name, "up")).doesNotContainKeys("downCause", "downSince");
      assertThat(site.link.mediaBytes()).isZero();
    }
  }

  private void webOriginDown() throws Exception {
    int port = Node.freePort();
    node.api().putOrigin("web-that-is-down", "http://127.0.0.1:" + port);
    soon()
        .until(
            () ->
                awaitState("web-that-is-down", "down").getString("downCause").contains("refused"));
    var server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 9);
    server.start();
    try {
      awaitState("web-that-is-down", "up");
    } finally {
      server.stop(0);
      node.api().send("DELETE", "/api/v1/origins/web-that-is-down", "");
    }
  }

  private JsonObject awaitState(String origin, String state) {
    return soon()
        .until(
            () ->
                items("/api/v1/origins").stream()
                    .filter(listed -> listed.getString("name").equals(origin))
                    .findFirst()
                    .orElseThrow(),
            listed -> listed.getString("state").equals(state));
  }

  private JsonObject test(Site site, String path) throws IOException, InterruptedException {
    return node.api()
        .send("POST", "/api/v1/origins/" + site.name + "/test?path=" + path, "")
        .json();
  }

  private List<JsonObject> reasons(String origin, String path)
      throws IOException, InterruptedException {
    return items("/api/v1/reasons?origin=" + origin + "&path=" + path).stream()
        .flatMap(title -> title.getJsonArray("reasons").getValuesAs(JsonObject.class).stream())
        .toList();
  }

  private List<JsonObject> items(String route) throws IOException, InterruptedException {
    return node.api().get(route).json().getJsonArray("items").getValuesAs(JsonObject.class);
  }

  /** Waits for the first. */
  private List<String> logLines(String title, String words) {
    return soon()
        .until(
            () ->
                node.log()
                    .lines()
                    .filter(line -> line.contains(title + ": ") && line.contains(words))
                    .toList(),
            lines -> !lines.isEmpty());
  }

  private static ConditionFactory soon() {
    return await().atMost(Duration.ofMinutes(2)).pollInterval(Duration.ofMillis(500));
  }
}
