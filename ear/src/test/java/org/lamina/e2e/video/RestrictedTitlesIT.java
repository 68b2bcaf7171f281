package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.lamina.e2e.Api;
import org.lamina.e2e.Node;

/** Titles that their origin restricts, by a token or by Cache-Control. */
class RestrictedTitlesIT {
  private static final String TOKENS = ",\"tokenParameters\":\"ticketNo\"";

  @TestFactory
  List<DynamicTest> restrictions() throws IOException {
    Node.shared();
    return new Stories()
        .add(
            "a cached title needs a token that its origin takes",
            () -> tokens("", "401 Unauthorized"))
        .add("also with no lifetime", () -> tokens(",\"lifetimeSeconds\":0", "401 Unauthorized"))
        .add("whatever it refuses one with", () -> tokens("", "400 Bad Request"))
        .add("a token that is checked only in SETUP", () -> late("SETUP", "403 Forbidden"))
        .add("or only in PLAY", () -> late("PLAY", "400 Bad Request"))
        .add("a recorder that wants a range is given one", RestrictedTitlesIT::ranged)
        .add(
            "a check takes a preload's session, and never a viewer's",
            RestrictedTitlesIT::oneSession)
        .add("or none, if DESCRIBE is known to check", RestrictedTitlesIT::byDescribe)
        .add("a fill goes on to a token that PLAY still takes", RestrictedTitlesIT::expired)
        .add(
            "a pinned recording that is described, and no longer played",
            RestrictedTitlesIT::overwrittenAtPlay)
        .add("a pinned recording outlasts its origin's copy", RestrictedTitlesIT::overwritten)
        .add("a token that nobody declared is shown nowhere", RestrictedTitlesIT::undeclared)
        .add("private in DESCRIBE is only relayed", () -> relayed("private", ""))
        .add("no-store in SETUP is only relayed", () -> relayed("", "no-store"))
        .add("a child is told so", RestrictedTitlesIT::child)
        .add("a copy goes once its origin says no-store", RestrictedTitlesIT::forbiddenLater)
        .add("an administrator's lifetime overrides no-store", RestrictedTitlesIT::overridden)
        .add("no-cache is not served unchecked", () -> unchecked("no-cache", ""))
        .add("nor must-revalidate", () -> unchecked("max-age=0, must-revalidate", ""))
        .add("nor no-cache in SETUP", () -> unchecked("", "no-cache"))
        .tests();
  }

  private static void tokens(String fields, String refusal) throws Exception {
    try (Recorder recorder = new Recorder();
        Site site = RecordingsIT.site(recorder, TOKENS + fields)) {
      recorder.interfere = request -> request.url().contains("ticketNo=g00d") ? null : refusal;
      plays(recorder, site.url("cam?ticketNo=g00d-1"));
      awaitStored(site, "cam");

      for (String method : List.of("DESCRIBE", "SETUP")) {
        assertThat(status(method, site, "cam?ticketNo=f0rged")).isEqualTo(403);
        assertThat(status(method, site, "cam")).isEqualTo(403);
      }
      plays(recorder, site.url("cam?ticketNo=g00d-2"));
      assertThat(recorder.asked("DESCRIBE")).anyMatch(request -> request.url().endsWith("g00d-2"));

      site.link.setDown(true);
      assertThat(status("DESCRIBE", site, "cam?ticketNo=g00d-3")).isEqualTo(502);
      assertThat(status("DESCRIBE", site, "cam")).isEqualTo(502);
      plays(recorder, site.url("cam?ticketNo=g00d-1"));
    }
  }

  private static void late(String method, String refusal) throws Exception {
    try (Recorder recorder = new Recorder();
        Site site = RecordingsIT.site(recorder, TOKENS)) {
      recorder.sharesReader = true;
      checksIn(method, recorder, "g00d", refusal);
      assertThat(status("DESCRIBE", site, "cam?ticketNo=f0rged")).as("cold").isEqualTo(403);

      try (Player first = new Player(site.url("cam?ticketNo=g00d-1"))) {
        first.play("npt=0-").until(2);
        assertThat(status("SETUP", site, "cam?ticketNo=f0rged")).as("being filled").isEqualTo(403);
        assertThat(status("DESCRIBE", site, "cam?ticketNo=g00d-2")).isEqualTo(200);
        first.until(5);
      }
      plays(recorder, site.url("cam?ticketNo=g00d-2"));
      awaitStored(site, "cam");
      assertThat(site.troubles("cam")).doesNotContain("shared-reader");

      for (String asked : List.of("DESCRIBE", "SETUP")) {
        assertThat(status(asked, site, "cam?ticketNo=f0rged")).isEqualTo(403);
        assertThat(status(asked, site, "cam")).isEqualTo(403);
      }
      String refused = "select count(*) from refusal where target = ? and cause like '%token'";
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> !site.query(refused, site.name + "/cam").equals("0"));

      int plays = recorder.asked("PLAY").size();
      int teardowns = recorder.asked("TEARDOWN").size();
      plays(recorder, site.url("cam?ticketNo=g00d-3"));
      assertThat(recorder.asked("PLAY")).hasSize(plays + 1);
      assertThat(recorder.asked("TEARDOWN")).hasSize(teardowns + 1);

      checksIn(method, recorder, "g00d-3", "453 Not Enough Bandwidth");
      assertThat(status("DESCRIBE", site, "cam?ticketNo=g00d-4")).isEqualTo(453);
    }
  }

  private static void ranged() throws Exception {
    try (Recorder recorder = new Recorder().recorded(0, 6);
        Site site = RecordingsIT.site(recorder, TOKENS)) {
      recorder.interfere =
          request ->
              request.method().equals("PLAY")
                      && !String.valueOf(request.header("Range")).startsWith("clock=")
                  ? "400 Bad Request"
                  : null;
      plays(recorder, site.url("cam?ticketNo=g00d"));
    }
  }

  private static void oneSession() throws Exception {
    try (Recorder recorder = new Recorder().film(600);
        Site site = RecordingsIT.site(recorder, TOKENS + ",\"maxSessions\":1")) {
      String preload = site.preload("other?ticketNo=g00d", "");
      await().atMost(Duration.ofMinutes(1)).until(() -> recorder.plays.get() > 0);
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> status("DESCRIBE", site, "cam?ticketNo=g00d-1") == 200);
      site.node.api().send("DELETE", preload, "");
      site.awaitIdle();

      try (Player first = new Player(site.url("cam?ticketNo=g00d-1"))) {
        first.play("npt=0-").until(1);
        assertThat(status("DESCRIBE", site, "cam?ticketNo=g00d-2")).isEqualTo(453);
        assertThat(status("DESCRIBE", site, "cam?ticketNo=g00d-1")).isEqualTo(200);
      }
      assertThat(recorder.mostSessions()).isOne();
    }
  }

  private static void byDescribe() throws Exception {
    try (Recorder recorder = new Recorder().film(600);
        Site site =
            RecordingsIT.site(
                recorder, TOKENS + ",\"maxSessions\":1,\"describeChecksTokens\":true")) {
      checksIn("DESCRIBE", recorder, "g00d", "403 Forbidden");
      try (Player first = new Player(site.url("cam?ticketNo=g00d-1"))) {
        first.play("npt=0-").until(1);
        assertThat(status("DESCRIBE", site, "cam?ticketNo=g00d-2")).isEqualTo(200);
        assertThat(status("DESCRIBE", site, "cam?ticketNo=f0rged")).isEqualTo(403);
      }
      assertThat(recorder.asked("SETUP")).noneMatch(request -> request.url().contains("g00d-2"));
    }
  }

  private static void expired() throws Exception {
    try (Recorder recorder = new Recorder();
        Site site = RecordingsIT.site(recorder, TOKENS)) {
      assertThat(status("DESCRIBE", site, "cam?ticketNo=g00d-1")).isEqualTo(200);
      checksIn("PLAY", recorder, "g00d-2", "403 Forbidden");
      site.preload("cam?ticketNo=g00d-2", "");
      awaitStored(site, "cam");
    }
  }

  private static void overwrittenAtPlay() throws Exception {
    try (Recorder recorder = new Recorder().recorded(0, 6);
        Site site = RecordingsIT.site(recorder, TOKENS)) {
      site.preload("cam?ticketNo=g00d", ",\"pin\":true");
      awaitStored(site, "cam");
      recorder.interfere = request -> request.method().equals("PLAY") ? "457 Invalid Range" : null;

      plays(recorder, site.url("cam?ticketNo=g00d"));
      assertThat(status("DESCRIBE", site, "cam?ticketNo=f0rged")).isEqualTo(502);
      assertThat(site.listedUntil("cam")).isEqualTo(6);
    }
  }

  /** Has a recorder look at the token in one method only. */
  private static void checksIn(String method, Recorder recorder, String good, String refusal) {
    recorder.interfere =
        request ->
            request.method().equals(method) && !request.url().contains("ticketNo=" + good)
                ? refusal
                : null;
  }

  private static void overwritten() throws Exception {
    try (Recorder recorder = new Recorder().recorded(0, 6);
        Site site = RecordingsIT.site(recorder, TOKENS + ",\"lifetimeSeconds\":0")) {
      site.preload("cam?ticketNo=g00d", ",\"pin\":true");
      awaitStored(site, "cam");
      recorder.interfere = request -> "404 Not Found";

      plays(recorder, site.url("cam?ticketNo=g00d"));
      assertThat(status("DESCRIBE", site, "cam?ticketNo=f0rged")).isEqualTo(502);

      Api api = site.node.api();
      String origin = "/api/v1/origins/" + site.name;
      api.send("PUT", origin + "/access", "{\"signedAddresses\":true}");
      plays(
          recorder,
          api.send("POST", origin + "/signed-addresses", "{\"path\":\"cam\"}")
              .json()
              .getString("url"));
    }
  }

  private static void undeclared() throws Exception {
    String path = "cam?n=1&X-Amz-Signature=undec1ared";
    String masked = "cam?n=1&X-Amz-Signature=(hidden)";
    try (Recorder recorder = new Recorder();
        Site site = RecordingsIT.site(recorder, "")) {
      Api api = site.node.api();
      site.preload(path, "");
      awaitStored(site, path);
      String id = site.title(masked).getString("id");
      assertThat(api.send("PUT", "/api/v1/titles/" + id + "/pin", "").status()).isBetween(200, 204);
      recorder.interfere =
          request -> request.url().contains("undec1ared-2") ? "403 Forbidden" : null;
      assertThat(status("DESCRIBE", site, path + "-2")).as("another title").isEqualTo(403);

      try (Player player = new Player(site.url(path))) {
        player.play("npt=0-").until(1);
        for (String route :
            List.of(
                "titles?origin=" + site.name,
                "titles/" + id,
                "viewings",
                "preloads/" + id,
                "reasons?origin=" + site.name,
                "reports/viewings?origin=" + site.name,
                "reports/admin-audit?action=title.pin")) {
          await()
              .atMost(Duration.ofMinutes(1))
              .pollInterval(Duration.ofSeconds(1))
              .pollDelay(Duration.ZERO)
              .untilAsserted(
                  () ->
                      assertThat(api.get("/api/v1/" + route).body())
                          .as(route)
                          .contains(masked)
                          .doesNotContain("undec1ared"));
        }
      }
      api.send("PUT", "/api/v1/origins/" + site.name + "/access", "{}");
      assertThat(status("DESCRIBE", site, path)).isEqualTo(403);
      String audit =
          """
          select concat((select json_agg(t) from viewing t), (select json_agg(t) from admin_change t),
                        (select json_agg(t) from refusal t))""";
      String refusals = "select count(*) from refusal where target = ?";
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> !site.query(refusals, site.name + "/" + masked).equals("0"));
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> site.node.log().contains(site.name + "/" + masked));
      assertThat(site.query(audit) + site.node.log()).doesNotContain("undec1ared");
      api.send("DELETE", "/api/v1/origins/" + site.name, "");
    }
  }

  private static void relayed(String described, String setUp) throws Exception {
    try (Recorder recorder = recorder(described, setUp);
        Site site = RecordingsIT.site(recorder, "")) {
      plays(recorder, site.url("cam"));
      awaitForbidden(site);
      String preload = site.preload("cam", "");
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(
              () ->
                  assertThat(site.node.api().get(preload).body())
                      .contains("failed", "forbids storing"));
      assertThat(site.cachedBytes("cam")).isZero();
    }
  }

  /** A request with a node's Via header is a child's. */
  private static void child() throws Exception {
    try (Recorder recorder = recorder("", "no-store");
        Site site = RecordingsIT.site(recorder, "");
        Wire wire = new Wire(site.node.rtspPort())) {
      String via = "Via: RTSP/1.0 lamina-00000000-0000";
      Wire.Answer setUp = wire.ask("SETUP", site.url("cam"), "Transport: RTP/AVP/TCP", via);
      String session = "Session: " + setUp.header("Session").split(";", 2)[0];
      assertThat(wire.ask("PLAY", site.url("cam"), session, via).header("Cache-Control"))
          .isEqualTo("no-store");
      awaitForbidden(site);
      assertThat(wire.ask("DESCRIBE", site.url("cam"), via).header("Cache-Control"))
          .isEqualTo("no-store");
    }
  }

  private static void forbiddenLater() throws Exception {
    try (Recorder recorder = recorder("max-age=0", "");
        Site site = RecordingsIT.site(recorder, "")) {
      plays(recorder, site.url("cam"));
      awaitStored(site, "cam");
      recorder.headers = header("no-store");
      plays(recorder, site.url("cam"));
      awaitForbidden(site);
    }
  }

  private static void overridden() throws Exception {
    try (Recorder recorder = recorder("private", "no-store");
        Site site = RecordingsIT.site(recorder, ",\"lifetimeSeconds\":0")) {
      plays(recorder, site.url("cam"));
      awaitStored(site, "cam");
      site.link.setDown(true);
      plays(recorder, site.url("cam"));
    }
  }

  private static void unchecked(String described, String setUp) throws Exception {
    try (Recorder recorder = recorder(described, setUp);
        Site site = RecordingsIT.site(recorder, "")) {
      plays(recorder, site.url("cam"));
      awaitStored(site, "cam");
      assertThat(site.query("select caching from title where origin = ?", site.name))
          .isIn("NO_CACHE", "MUST_REVALIDATE");
      site.link.setDown(true);
      assertThat(status("DESCRIBE", site, "cam")).isEqualTo(502);
      assertThat(site.cachedBytes("cam")).isPositive();
      site.link.setDown(false);
      assertThat(status("DESCRIBE", site, "cam")).isEqualTo(200);
    }
  }

  private static Recorder recorder(String described, String setUp) throws IOException {
    var recorder = new Recorder();
    recorder.headers = header(described);
    recorder.setUpHeaders = header(setUp);
    return recorder;
  }

  private static String header(String directives) {
    return directives.isEmpty() ? "" : "Cache-Control: " + directives + "\r\n";
  }

  private static void plays(Recorder recorder, String url) throws IOException {
    assertThat(recorder.numbers(Player.playWhole(url))).isEqualTo(recorder.pictures(0, 6));
  }

  private static int status(String method, Site site, String path) throws IOException {
    try (Wire wire = new Wire(site.node.rtspPort())) {
      return wire.ask(method, site.url(path), "Transport: RTP/AVP/TCP").status();
    }
  }

  private static void awaitStored(Site site, String path) {
    await().atMost(Duration.ofMinutes(1)).until(() -> site.listedUntil(path) == 6);
    site.awaitIdle();
  }

  private static void awaitForbidden(Site site) throws Exception {
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> site.troubles("cam").contains("\"no-store\""));
    assertThat(site.cachedBytes("cam")).isZero();
  }
}
