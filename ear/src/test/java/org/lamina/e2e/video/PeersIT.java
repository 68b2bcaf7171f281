package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.e2e.Browser;
import org.lamina.e2e.Node;
import org.openqa.selenium.Keys;

/**
 * Node B takes from node A. Each case has an origin name of its own, under which A holds the clip.
 */
class PeersIT {
  private static final String LECTURE = "lecture.mp4";
  private static final String SECRET = "a secret of both sites";

  private final Map<String, Site> sites = new ConcurrentHashMap<>();
  @TempDir Path files;
  private Node a;
  private Node b;
  private PeerLink link;

  @Test
  void aNodeTakesWhatItsPeerHasAndOutlastsEveryFaultOfThatPeer() throws Exception {
    try (Node first = new Node();
        Node second = new Node();
        PeerLink toA = new PeerLink(first.rtspPort())) {
      a = first;
      b = second;
      link = toA;
      Together.forEach(
          List.<Case>of(
              a::start, b::start, () -> Together.forEach(Clips.ALL, StockOrigin::recording)),
          Case::run);
      Together.forEach(
          List.of(
              "whole", "rules", "secret", "seek", "preload", "down", "corrupt", "narrow", "killed"),
          this::holdAtA);
      register(a, "b", "rtsp://127.0.0.1:" + b.rtspPort(), SECRET);

      badPeersAreRefusedWithTheirCause();
      aWrongSecretGetsNothing();
      assertThat(register(b, "a", link.url(), SECRET).getString("state")).isEqualTo("connected");
      aPreloadComesFromThePeer();
      Together.forEach(
          List.<Case>of(
              this::aSeekIsServedByThePeer,
              this::withTheOriginDownThePeerServes,
              this::soItDoesForAWebServer,
              this::aLibraryIsAParentOrigin,
              this::aChildIsToldWhyItsParentHasFailed,
              this::rulesNameThePeersThatMayHaveAnOrigin),
          Case::run);
      // Apart from those: a peer that is short of processor time rightly loses to the origin.
      Together.forEach(Clips.ALL, this::aTitlePlaysExactlyFromThePeer);
      nothingOfATitleHasCrossedInClear();
      onlyAMissingTopLayerCrosses();
      aCorruptedRecordCostsNoFrame();
      b.api().send("PATCH", "/api/v1/policy", "{\"prefetchBlocks\":1}");
      aNarrowedLinkGivesWayToTheOrigin();
      aChildsSessionEndsWhenItsParentWithdrawsIt();
      theChildsConsoleShowsItsParentsCauses();
      takenAndGivenOutlastANewBudget(b, "a");
      takenAndGivenOutlastANewBudget(a, "b");
      aKilledPeerCostsNoFrame();

      assertThat(link.capture() + a.log() + b.log() + b.api().get("/api/v1/peers").body())
          .doesNotContain(SECRET);
      assertThat(a.log() + b.log()).doesNotContain("SEVERE");
    } finally {
      for (Site site : sites.values()) {
        site.close();
      }
    }
  }

  private void holdAtA(String purpose) throws Exception {
    // A check after a minute would put a key frame on links that must stay empty.
    Site site = new Site(b, StockOrigin.shared(), ",\"lifetimeSeconds\":3600");
    sites.put(purpose, site);
    a.api().putOrigin(site.name, StockOrigin.shared().url());
    Together.forEach(
        purpose.equals("whole") ? Clips.ALL : List.of(LECTURE),
        clip -> {
          String body = "{\"origin\":\"" + site.name + "\",\"path\":\"" + clip + "\"}";
          awaitDone(
              a,
              "/api/v1/preloads/"
                  + a.api().send("POST", "/api/v1/preloads", body).json().getString("id"));
        });
  }

  private void badPeersAreRefusedWithTheirCause() throws Exception {
    for (var bad :
        Map.of(
                "{\"url\":\"rtsp://127.0.0.1:9\"}",
                "secret is required",
                "{\"url\":\"rtsp://127.0.0.1:9\",\"secret\":\"\"}",
                "secret must have",
                "{\"url\":\"http://127.0.0.1:9\",\"secret\":\"s\"}",
                "rtsp://host:port",
                "{\"url\":\"rtsp://127.0.0.1:9/videos\",\"secret\":\"s\"}",
                "no user or path")
            .entrySet()) {
      assertThat(b.api().send("PUT", "/api/v1/peers/x", bad.getKey()).json().getString("detail"))
          .contains(bad.getValue());
    }
    assertThat(register(b, "x", "rtsp://127.0.0.1:" + b.rtspPort(), "s").getString("cause"))
        .isEqualTo("it is this node itself");
    assertThat(register(b, "x", StockOrigin.shared().url(), "s").getString("cause"))
        .contains("it is no Lamina node");
    assertThat(b.api().send("DELETE", "/api/v1/peers/x", "").status()).isEqualTo(204);
    assertThat(b.api().get("/api/v1/peers").json().getInt("total")).isZero();
  }

  private void aWrongSecretGetsNothing() throws Exception {
    JsonObject peer = register(b, "a", link.url(), "another");
    assertThat(peer.getString("state")).isEqualTo("down");
    assertThat(peer.getString("cause")).contains("refuses the secret");
    Site site = sites.get("secret");
    try (Player player = new Player(site.url(LECTURE))) {
      Recording start = player.play("npt=0-").until(1);
      start.assertPartOf(StockOrigin.recording(LECTURE));
      assertThat(site.link.mediaBytes()).isGreaterThan(start.bytes() * 9 / 10);
    }
    assertThat(link.received()).as("handshakes, greetings and refusals").isLessThan(30_000);
    for (String kind : List.of("QUERY", "FETCH", "DESCRIBE", "PROOF")) {
      try (Wire wire = new Wire(a.rtspPort())) {
        assertThat(wire.ask("GET_PARAMETER", "*", "Lamina-Message: " + kind).status())
            .isEqualTo(403);
      }
    }
  }

  private void aTitlePlaysExactlyFromThePeer(String clip) throws Exception {
    Site site = sites.get("whole");
    Recording played = Player.playWhole(site.url(clip));
    played.assertSameAs(StockOrigin.recording(clip));
    assertThat(site.link.mediaBytes())
        .as(
            "after these choices of the origin: %s",
            site.query(
                "select string_agg(reason, '; ') from choice where source = 'origin' and name = ?",
                site.name))
        .isLessThanOrEqualTo(played.bytes() / 20);
    assertThat(site.title(clip).getJsonNumber("meanQuality").doubleValue())
        .isEqualTo(site.title(clip).getJsonArray("layers").size());
    await()
        .untilAsserted(
            () ->
                assertThat(
                        site.query(
                            "select min(first_block) || ' ' || min(peer) from remote_block where origin = ? and path = ?",
                            site.name,
                            clip))
                    .isEqualTo("0 a"));
  }

  private void aSeekIsServedByThePeer() throws Exception {
    Site site = sites.get("seek");
    try (Player player = new Player(site.url(LECTURE))) {
      for (double position : new double[] {7.3, 1.95}) {
        player
            .play("npt=" + position + "-")
            .until(position + 1)
            .assertPartOf(StockOrigin.recording(LECTURE));
      }
      await().until(() -> a.api().get("/api/v1/peers/b/marks").body().contains(site.name));
    }
    assertThat(site.link.mediaBytes()).isZero();
  }

  private void aPreloadComesFromThePeer() throws Exception {
    Site site = sites.get("preload");
    awaitDone(b, site.preload(LECTURE, ""));
    assertThat(site.link.mediaBytes()).isZero();
  }

  private void withTheOriginDownThePeerServes() throws Exception {
    Site site = sites.get("down");
    site.link.setDown(true);
    Player.playWhole(site.url(LECTURE)).assertSameAs(StockOrigin.recording(LECTURE));
  }

  private void soItDoesForAWebServer() throws Exception {
    try (var servers = new FileServers(files)) {
      Files.copy(Clips.folder().resolve(LECTURE), servers.file(LECTURE));
      String url = "http://127.0.0.1:" + servers.nginx();
      a.api().putOrigin("files", url + "/plain");
      b.api().put("origins/files", "{\"url\":\"" + url + "/down\"" + Site.NEVER_THIN + "}");
      a.api().preload("files", LECTURE);

      assertThat(Ffmpeg.play(b.rtspUrl("files", LECTURE), "tcp").pictures())
          .isEqualTo(Ffmpeg.ofClip(LECTURE).pictures());
    }
  }

  private void aLibraryIsAParentOrigin() throws Exception {
    Files.copy(Clips.folder().resolve(LECTURE), a.home().resolve("library").resolve(LECTURE));
    // Datagrams would pass beside the link, and in clear.
    String parent = "{\"url\":\"" + link.url() + "/library\",\"transport\":\"udp\"}";
    assertThat(b.api().send("PUT", "/api/v1/origins/parent", parent).status()).isEqualTo(201);
    assertThat(Ffmpeg.play(b.rtspUrl("parent", LECTURE), "tcp").pictures())
        .isEqualTo(Ffmpeg.ofClip(LECTURE).pictures());
    await()
        .until(
            () ->
                sites
                    .get("whole")
                    .query(
                        "select count(*) from choice join viewing on id = viewing_id where origin = 'parent' and source = 'peer'")
                    .matches("[1-9]\\d*"));
  }

  private void aChildIsToldWhyItsParentHasFailed() throws Exception {
    a.api().putOrigin("dead", "rtsp://127.0.0.1:9");
    b.api().putOrigin("child-of-dead", link.url() + "/dead");
    for (String url : List.of(a.rtspUrl("dead", LECTURE), b.rtspUrl("child-of-dead", LECTURE))) {
      try (Wire viewer = new Wire(URI.create(url).getPort())) {
        assertThat(viewer.ask("DESCRIBE", url))
            .extracting(Wire.Answer::status, Wire.Answer::body)
            .containsExactly(502, "");
      }
    }
    assertThat(b.api().get("/api/v1/reasons?origin=child-of-dead").body())
        .contains("cannot connect to the origin");
  }

  private void rulesNameThePeersThatMayHaveAnOrigin() throws Exception {
    Site site = sites.get("rules");
    String rules = "/api/v1/origins/" + site.name + "/access";
    String child = "child-of-" + site.name;
    b.api().putOrigin(child, link.url() + "/" + site.name);
    a.api().send("PUT", rules, "{}");
    try (Wire wire = new Wire(b.rtspPort())) {
      assertThat(wire.ask("DESCRIBE", b.rtspUrl(child, LECTURE)).status())
          .as("as a child")
          .isEqualTo(403);
      site.link.setDown(true);
      assertThat(wire.ask("DESCRIBE", site.url(LECTURE)).status())
          .as("as a sibling")
          .isEqualTo(502);
      site.link.setDown(false);
    }
    try (Player player = new Player(site.url(LECTURE))) {
      Recording start = player.play("npt=0-").until(1);
      assertThat(site.link.mediaBytes()).isGreaterThan(start.bytes() * 9 / 10);
    }

    a.api().send("PUT", rules, "{\"peers\":[\"b\"]}");
    try (Player player = new Player(b.rtspUrl(child, LECTURE))) {
      player.play("npt=0-").until(1).assertPartOf(StockOrigin.recording(LECTURE));
    }
  }

  /** By now the lecture has crossed in segments, and in a session at the parent. */
  private void nothingOfATitleHasCrossedInClear() throws Exception {
    String file = Files.readString(Clips.folder().resolve(LECTURE), ISO_8859_1);
    List<String> samples =
        IntStream.range(1, 100)
            .map(part -> part * (file.length() / 100))
            .mapToObj(at -> file.substring(at, at + 16))
            .toList();
    var segments = new StringBuilder();
    try (var files = Files.newDirectoryStream(sites.get("preload").folder(LECTURE), "*.seg")) {
      for (Path segment : files) {
        segments.append(Files.readString(segment, ISO_8859_1));
      }
    }
    assertThat(samples.stream().filter(segments.toString()::contains))
        .as("samples that the transferred segments hold")
        .hasSizeGreaterThan(80);

    String capture = link.capture();
    assertThat(capture.length()).isGreaterThan(2 * file.length());
    assertThat(
            Stream.concat(samples.stream(), Stream.of(LECTURE, "RTSP/1.0", "Lamina-Pass"))
                .filter(capture::contains))
        .isEmpty();
  }

  /** Of a title that has not been played here, and so has no files mapped. */
  private void onlyAMissingTopLayerCrosses() throws Exception {
    Site site = sites.get("preload");
    int top = site.title(LECTURE).getJsonArray("layers").size() - 1;
    long lacking = site.layer(LECTURE, top).getJsonNumber("cachedBytes").longValue();
    assertThat(lacking).isPositive();
    try (var files = Files.newDirectoryStream(site.folder(LECTURE), "*-" + top + ".seg")) {
      for (Path file : files) {
        Files.delete(file);
      }
    }
    long fromOrigin = site.link.mediaBytes();
    long before = peerA().getJsonNumber("receivedBytes").longValue();
    Player.playWhole(site.url(LECTURE)).assertSameAs(StockOrigin.recording(LECTURE));
    assertThat(peerA().getJsonNumber("receivedBytes").longValue() - before)
        .isBetween(lacking, lacking + 1000);
    assertThat(site.link.mediaBytes()).isEqualTo(fromOrigin);
  }

  private void aCorruptedRecordCostsNoFrame() throws Exception {
    Site site = sites.get("corrupt");
    link.corruptOnce();
    try (Player player = new Player(site.url(LECTURE))) {
      player.play("npt=0-").until(3).assertPartOf(StockOrigin.recording(LECTURE));
    }
    await().until(() -> b.log().contains("its data was corrupted on the way"));
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> peerA().getString("state").equals("connected"));
  }

  private void aNarrowedLinkGivesWayToTheOrigin() throws Exception {
    Site site = sites.get("narrow");
    Recording original = StockOrigin.recording(LECTURE);
    try (Player player = new Player(site.url(LECTURE))) {
      player.play("npt=0-").until(0.5);
      link.narrowTo(8 * original.bytes() / 12 / 4);
      player.toEnd().assertSameAs(original);
    } finally {
      link.narrowTo(Long.MAX_VALUE);
    }
    String viewing = site.query("select id from viewing where origin = ?", site.name);
    List<JsonObject> choices =
        b.api()
            .get("/api/v1/viewings/" + viewing + "/choices")
            .json()
            .getJsonArray("items")
            .getValuesAs(JsonObject.class);
    assertThat(choices.get(0).getString("source")).isEqualTo("peer");
    assertThat(choices)
        .anySatisfy(
            choice -> {
              assertThat(choice.getString("source")).isEqualTo("origin");
              assertThat(choice.getString("reason"))
                  .contains("peer a: ", "origin " + site.name + ": ");
            });
  }

  /** Of a live source, which the child cannot have fetched ahead. */
  private void aChildsSessionEndsWhenItsParentWithdrawsIt() throws Exception {
    Site site = sites.get("rules");
    String child = "child-of-" + site.name;
    try (Player player = new Player(b.rtspUrl(child, "live"))) {
      assertThat(player.play("npt=0-").until(1).video()).isNotEmpty();
      a.api().send("PUT", "/api/v1/origins/" + site.name + "/access", "{}");
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(
              () -> {
                assertThat(
                        a.api()
                            .get("/api/v1/reports/viewings?path=live&origin=" + site.name)
                            .body())
                    .contains("rule that let it in was withdrawn");
                assertThat(
                        site.query(
                            "select count(*) from reports.viewings where origin = ? and path = 'live' and failed",
                            child))
                    .isEqualTo("1");
              });
    }
  }

  private void theChildsConsoleShowsItsParentsCauses() throws Exception {
    Files.writeString(a.home().resolve("library/no-movie.mp4"), "text ".repeat(99));
    try (Wire atParent = new Wire(a.rtspPort());
        Wire atChild = new Wire(b.rtspPort())) {
      String cause = atParent.ask("DESCRIBE", a.rtspUrl("library", "no-movie.mp4")).body().strip();
      assertThat(cause).isNotEmpty();
      assertThat(atChild.ask("DESCRIBE", b.rtspUrl("parent", "no-movie.mp4")).status())
          .isNotEqualTo(200);
      Browser.asAdmin(
          b,
          admin -> {
            admin.open("/titles.xhtml?origin=parent");
            admin.sees("parent/no-movie.mp4", cause);
            admin.open("/titles.xhtml?origin=child-of-dead");
            admin.sees("child-of-dead/" + LECTURE, "cannot connect to the origin");
          });
    }
  }

  private static void takenAndGivenOutlastANewBudget(Node node, String peer) throws Exception {
    Browser.asAdmin(
        node,
        admin -> {
          String lastTwoCells = "(?s).*\t([^\t]+\t[^\t]+)";
          String amounts = admin.seesRow("/peers.xhtml").replaceAll(lastTwoCells, "$1");
          assertThat(amounts).contains(" MB");
          admin.open("/peer.xhtml?name=" + peer);
          admin.type("peer:secret", SECRET);
          admin.type("peer:bitsPerSecond", "900M" + Keys.ENTER);
          admin.sees("The peer " + peer + " is saved", "count from this node's last start");
          assertThat(admin.seesRow("/peers.xhtml", "Connected")).endsWith(amounts);
        });
    assertThat(node.api().get("/api/v1/peers/" + peer).json().getInt("bitsPerSecond"))
        .isEqualTo(900_000_000);
  }

  private void aKilledPeerCostsNoFrame() throws Exception {
    Site site = sites.get("killed");
    // Registered anew, it is not remembered as slow.
    b.api().send("DELETE", "/api/v1/peers/a", "");
    register(b, "a", link.url(), SECRET);
    try (Player player = new Player(site.url(LECTURE))) {
      player.play("npt=0-").until(1);
      assertThat(site.link.mediaBytes()).isZero();
      a.kill();
      player.toEnd().assertSameAs(StockOrigin.recording(LECTURE));
    }
    assertThat(site.link.mediaBytes()).isPositive();
    assertThat(peerA().getString("state")).isEqualTo("down");
  }

  private JsonObject peerA() throws Exception {
    return b.api().get("/api/v1/peers/a").json();
  }

  private static JsonObject register(Node node, String name, String url, String secret)
      throws Exception {
    var answer =
        node.api()
            .send(
                "PUT",
                "/api/v1/peers/" + name,
                "{\"url\":\"" + url + "\",\"secret\":\"" + secret + "\"}");
    assertThat(answer.status()).as(answer.body()).isBetween(200, 201);
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                !node.api()
                    .get("/api/v1/peers/" + name)
                    .json()
                    .getString("state")
                    .equals("connecting"));
    return node.api().get("/api/v1/peers/" + name).json();
  }

  private static void awaitDone(Node node, String preload) {
    await()
        .atMost(Duration.ofMinutes(2))
        .pollInterval(Duration.ofMillis(500))
        .untilAsserted(
            () -> assertThat(node.api().get(preload).json().getString("state")).isEqualTo("done"));
  }
}
