package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.e2e.Node;

/** How stale a copy gets, at any site, and what becomes of a pinned one. */
class StalenessIT {
  private static final String BRIEF = ",\"lifetimeSeconds\":2";
  private static final Duration MINUTE = Duration.ofMinutes(1);
  private static final String PEER =
      "{\"url\":\"rtsp://127.0.0.1:%d\",\"secret\":\"a secret of two sites' tests\"}";

  @TempDir static Path folder;

  @TestFactory
  List<DynamicTest> staleness() throws Exception {
    Node.shared();
    Clips.folder();
    return new Stories()
        .add(
            "a replacement is noticed after a minute, in one check for all",
            () -> with("", StalenessIT::replaced))
        .add("so is a deletion", () -> with("", StalenessIT::deleted))
        .add("a new preload fetches the new version", () -> with(BRIEF, StalenessIT::preloaded))
        .add("GStreamer's other footage under the same description is noticed", StalenessIT::stock)
        .add(
            "an origin that hangs keeps no later viewer waiting",
            () -> with(BRIEF, StalenessIT::hanging))
        .add(
            "an origin that repeats each position is checked from the start",
            () -> with(BRIEF, StalenessIT::vague))
        .add(
            "a pinned recording plays on when it is overwritten",
            () -> with(BRIEF, StalenessIT::overwritten))
        .add("also one of an hour ago, to its end", () -> with("", StalenessIT::anHourAgo))
        .add(
            "a pinned recording gains a filled hole and a longer span",
            () -> with(BRIEF, StalenessIT::filledIn))
        .add(
            "a pinned title that changes is set aside, and fetched anew",
            () -> with(BRIEF, StalenessIT::setAside))
        .add("so is one whose origin gets another URL", () -> with("", StalenessIT::moved))
        .add("titles that were only described expire", () -> with("", StalenessIT::flood))
        .add(
            "a child and a peer follow, and a restart keeps set-asides and recent holes",
            StalenessIT::secondSite)
        .tests();
  }

  private interface Story {
    void run(Recorder recorder, Site site) throws Exception;
  }

  private static void with(String fields, Story story) throws Exception {
    try (Recorder recorder = new Recorder();
        Site site = RecordingsIT.site(recorder, fields)) {
      story.run(recorder, site);
    }
  }

  private static void replaced(Recorder recorder, Site site) throws Exception {
    preload(site, "cam", false);
    recorder.edition = 1;
    recorder.requests.clear();
    pass(MINUTE);

    Together.forEach(Collections.nCopies(20, site), StalenessIT::describe);

    assertThat(recorder.asked("PLAY")).hasSize(1);
    plays(recorder, site.url("cam"), 6);
  }

  private static void deleted(Recorder recorder, Site site) throws Exception {
    preload(site, "cam", false);
    recorder.interfere = request -> "404 Not Found";
    pass(MINUTE);

    assertThat(describe(site)).isEqualTo(404);
    assertThat(site.cachedBytes("cam")).isZero();
  }

  private static void preloaded(Recorder recorder, Site site) throws Exception {
    preload(site, "cam", false);
    recorder.edition = 1;
    passBriefLifetime();

    preload(site, "cam", false);

    site.link.setDown(true);
    plays(recorder, site.url("cam"), 6);
  }

  private static void stock() throws Exception {
    Path served = Files.createDirectory(folder.resolve("served"));
    Path clip = encode(served.resolve("a.mp4"), "null");
    Path other = encode(folder.resolve("b.mp4"), "negate=enable='gte(t,3)'");
    try (StockOrigin origin = new StockOrigin(served);
        Site site = new Site(Node.shared(), origin, BRIEF + Site.NEVER_THIN)) {
      preload(site, "a.mp4", false);
      Path edition = site.folder("a.mp4");
      long fetched = site.link.wireBytes();
      passBriefLifetime();
      Files.move(other, clip, StandardCopyOption.REPLACE_EXISTING);

      assertThat(Ffmpeg.play(site.url("a.mp4"), "tcp").pictures())
          .isEqualTo(Ffmpeg.read(List.of("-i", clip.toString())).pictures());
      assertThat(edition).doesNotExist();

      preload(site, "a.mp4", false);
      passBriefLifetime();
      long before = site.link.wireBytes();
      long cached = site.cachedBytes("a.mp4");
      assertThat(describe(site, "a.mp4")).isEqualTo(200);
      assertThat(site.cachedBytes("a.mp4")).isEqualTo(cached);
      assertThat(site.link.wireBytes() - before).as("a check's bytes").isBetween(1L, fetched / 8);
    }
  }

  private static Path encode(Path file, String filter) throws Exception {
    Command.run(
        List.of(
            "ffmpeg",
            "-v",
            "error",
            "-nostdin",
            "-f",
            "lavfi",
            "-i",
            "testsrc2=size=320x180:rate=25",
            "-t",
            "8",
            "-vf",
            filter,
            "-pix_fmt",
            "yuv420p",
            "-c:v",
            "libx264",
            "-preset",
            "veryfast",
            "-x264-params",
            "keyint=25:scenecut=0",
            file.toString()));
    return file;
  }

  private static void hanging(Recorder recorder, Site site) throws Exception {
    preload(site, "cam", false);
    site.link.setStalled(true);
    passBriefLifetime();
    recorder.requests.clear();

    for (int viewer = 0; viewer < 20; viewer++) {
      assertThat(describe(site)).isEqualTo(200);
    }

    plays(recorder, site.url("cam"), 6);
    assertThat(recorder.requests).as("those of the one check").hasSizeBetween(1, 2);
  }

  private static void vague(Recorder recorder, Site site) throws Exception {
    preload(site, "cam", false);
    long cached = site.cachedBytes("cam");
    recorder.interfere =
        request -> {
          if (request.method().equals("PLAY")) {
            recorder.claimedRange = request.header("Range");
          }
          return null;
        };
    passBriefLifetime();
    assertThat(describe(site)).isEqualTo(200);
    assertThat(site.cachedBytes("cam")).isEqualTo(cached);

    recorder.edition = 1;
    passBriefLifetime();
    plays(recorder, site.url("cam"), 6);
  }

  private static void overwritten(Recorder recorder, Site site) throws Exception {
    recorder.recorded(0, 6);
    preload(site, "cam", true);
    long cached = site.cachedBytes("cam");

    recorder.recorded(4, 6);
    passBriefLifetime();
    Recording shrunk = Player.playWhole(site.url("cam"));
    recorder.recorded(0, 6).interfere = request -> "404 Not Found";

    assertThat(recorder.numbers(shrunk)).isEqualTo(recorder.pictures(0, 6));
    plays(recorder, site.url("cam"), 6);
    assertThat(site.cachedBytes("cam")).isEqualTo(cached);
  }

  private static void anHourAgo(Recorder recorder, Site site) throws Exception {
    Instant start = Instant.now().truncatedTo(ChronoUnit.SECONDS).minusSeconds(3600);
    String path =
        ("cam?starttime=" + start + "&endtime=" + start.plusSeconds(6)).replaceAll("[-:]", "");
    preload(site, path, true);
    recorder.requests.clear();
    recorder.interfere = request -> request.method().equals("OPTIONS") ? null : "404 Not Found";

    plays(recorder, site.url(path), 6);

    assertThat(recorder.asked("DESCRIBE")).hasSize(1);
    assertThat(setAsideOf(site)).isEmpty();
  }

  private static void filledIn(Recorder recorder, Site site) throws Exception {
    recorder.recorded(0, 6, 10, 12);
    preload(site, "cam", true);

    recorder.recorded(2, 14);
    passBriefLifetime();
    Recording got = Player.playWhole(site.url("cam"));
    awaitDone(site, "/api/v1/preloads/" + site.title("cam").getString("id"));
    site.link.setDown(true);

    assertThat(recorder.recorded(0, 14).numbers(got)).isEqualTo(recorder.pictures(0, 14));
    plays(recorder, site.url("cam"), 14);
    assertThat(setAsideOf(site)).isEmpty();
  }

  private static void setAside(Recorder recorder, Site site) throws Exception {
    preload(site, "cam", true);
    Path files = site.folder("cam");
    long bytes = size(files);
    recorder.interfere = request -> "404 Not Found";
    passBriefLifetime();

    assertThat(describe(site)).isEqualTo(404);
    JsonObject old = setAsideOf(site).get(0);
    assertThat(old.getString("cause")).contains("404");
    assertThat(old.getJsonNumber("bytes").longValue()).isEqualTo(bytes).isEqualTo(size(files));

    recorder.edition = 1;
    recorder.interfere = request -> null;
    isFetchedAndPinned(recorder, site);

    String route = "/api/v1/set-aside/" + old.getString("id");
    assertThat(site.node.api().send("DELETE", route, "").status()).isEqualTo(204);
    assertThat(files).doesNotExist();
    assertThat(site.node.api().send("DELETE", route, "").status()).isEqualTo(404);
    assertThat(
            site.node.api().get("/api/v1/reports/admin-audit?subject=" + site.name + "/cam").body())
        .contains("title.delete-set-aside");
  }

  private static void moved(Recorder recorder, Site site) throws Exception {
    preload(site, "cam", true);
    Path files = site.folder("cam");
    long bytes = size(files);
    recorder.edition = 1;

    site.node.api().putOrigin(site.name, site.link.url() + "/elsewhere");

    isFetchedAndPinned(recorder, site);
    assertThat(size(files)).isEqualTo(bytes);
    assertThat(setAsideOf(site))
        .singleElement()
        .satisfies(old -> assertThat(old.getString("cause")).contains("another URL"));
  }

  private static void isFetchedAndPinned(Recorder recorder, Site site) throws Exception {
    await().atMost(MINUTE).until(() -> site.cachedBytes("cam") > 0);
    awaitDone(site, "/api/v1/preloads/" + site.title("cam").getString("id"));
    assertThat(site.title("cam").getBoolean("pinned")).isTrue();
    site.link.setDown(true);
    plays(recorder, site.url("cam"), 6);
  }

  private static void flood(Recorder recorder, Site site) throws Exception {
    for (int number : IntStream.range(0, 30).toArray()) {
      assertThat(describe(site, "cam?n=" + number)).isEqualTo(200);
    }
    assertThat(recorder.asked("DESCRIBE")).hasSize(30);
    String rows = "select count(*) from title where origin = ?";
    await().atMost(MINUTE).until(() -> !site.query(rows, site.name).equals("0"));

    await()
        .atMost(Duration.ofMinutes(3))
        .pollInterval(Duration.ofSeconds(1))
        .until(() -> site.query(rows, site.name).equals("0"));
    assertThat(site.node.api().get("/api/v1/titles?origin=" + site.name).json().getInt("total"))
        .isZero();
  }

  private static void secondSite() throws Exception {
    Node first = Node.shared();
    try (Node second = new Node().start();
        Recorder recorder = new Recorder();
        Site site = new Site(second, recorder.port(), "")) {
      second.api().send("PUT", "/api/v1/peers/first", PEER.formatted(first.rtspPort()));
      first.api().send("PUT", "/api/v1/peers/second", PEER.formatted(second.rtspPort()));
      await()
          .atMost(MINUTE)
          .until(
              () ->
                  second
                      .api()
                      .get("/api/v1/peers/first")
                      .json()
                      .getString("state")
                      .equals("connected"));
      Together.forEach(
          List.<Case>of(
              () ->
                  with(
                      ",\"lifetimeSeconds\":20",
                      (atParent, parent) -> child(atParent, parent, second)),
              () -> with(BRIEF, (atPeer, peer) -> sibling(atPeer, peer, second)),
              () -> PhoneVideo.assertReachesAChild(first, second),
              () -> preload(site, "cam", true),
              () -> preload(site, "other", true)),
          Case::run);
      restarts(recorder, site);
    } finally {
      first.api().send("DELETE", "/api/v1/peers/second", "");
    }
  }

  /** The child takes its copy late in the parent's lifetime, and must not add one of its own. */
  private static void child(Recorder recorder, Site parent, Node second) throws Exception {
    Files.writeString(parent.node.home().resolve("library/notes.mp4"), "These are no pictures.");
    second
        .api()
        .putOrigin("parents-files", parent.node.rtspUrl("library", "").replaceFirst("/$", ""));
    try (Wire wire = new Wire(second.rtspPort())) {
      Wire.Answer refused = wire.ask("DESCRIBE", second.rtspUrl("parents-files", "notes.mp4"));
      assertThat(refused.status()).as("the parent's refusal").isEqualTo(415);
      assertThat(refused.body()).contains("notes.mp4 cannot be played: ");
    }

    second.api().putOrigin("parent", parent.url("").replaceFirst("/$", ""));
    preload(parent, "cam", false);
    plays(recorder, second.rtspUrl("parent", "cam"), 6);
    recorder.edition = 1;
    await()
        .atMost(MINUTE)
        .pollInterval(Duration.ofMillis(500))
        .until(() -> describe(parent) == 200 && parent.cachedBytes("cam") == 0);

    plays(recorder, second.rtspUrl("parent", "cam"), 6);
  }

  private static void sibling(Recorder recorder, Site peer, Node second) throws Exception {
    second
        .api()
        .send(
            "PUT",
            "/api/v1/origins/" + peer.name,
            "{\"url\":\"" + peer.link.url() + "\"" + BRIEF + "}");
    preload(peer, "cam", false);
    recorder.edition = 1;
    passBriefLifetime();

    plays(recorder, second.rtspUrl(peer.name, "cam"), 6);
  }

  /** The origin gets its new URL at the start, when only the tables know of its titles. */
  private static void restarts(Recorder recorder, Site site) throws Exception {
    List<Path> files = List.of(site.folder("cam"), site.folder("other"));
    long bytes = size(files.get(0)) + size(files.get(1));
    recorder.edition = 1;
    try (Recorder holed = PlacesIT.withARecentHole();
        Site recent = new Site(site.node, holed.port(), Site.NEVER_THIN)) {
      Player.playWhole(recent.url("cam"));
      await().atMost(MINUTE).until(() -> recent.listedUntil("cam") == 10);
      recent.awaitIdle();
      holed.footage = new int[] {0, 10};
      URI ended = endedViewing(site.node);
      site.node.stop();
      site.node.origin(site.name, site.link.url() + "/moved").start();
      assertThat(HlsClient.get(ended).statusCode()).isEqualTo(403);
      plays(holed, recent.url("cam"), 10);
    }

    assertThat(setAsideOf(site)).hasSize(2);
    assertThat(size(files.get(0)) + size(files.get(1))).isEqualTo(bytes);
    assertThat(site.node.api().get("/api/v1/cache").json().getJsonNumber("pinnedBytes").longValue())
        .isGreaterThanOrEqualTo(bytes);
    plays(recorder, site.url("cam"), 6);
    assertThat(site.node.log()).doesNotContain("SEVERE");
  }

  /** A playlist of an HLS viewing that an operator has ended. */
  private static URI endedViewing(Node node) throws Exception {
    PhoneVideo phone =
        PhoneVideo.make(Files.createTempDirectory(node.home().resolve("library"), "ended"));
    URI playlist = HlsClient.open(HlsClient.url(node, "library/" + phone.path())).variants().get(0);
    for (JsonObject viewing :
        node.api()
            .read("viewings?limit=1000")
            .getJsonArray("items")
            .getValuesAs(JsonObject.class)) {
      if (viewing.getString("path").equals(phone.path())) {
        node.api().delete("viewings/" + viewing.getString("id"));
      }
    }
    return playlist;
  }

  private static void preload(Site site, String path, boolean pin) throws Exception {
    awaitDone(site, site.preload(path, ",\"pin\":" + pin));
    await()
        .atMost(MINUTE)
        .ignoreExceptions()
        .until(
            () -> size(site.folder(path)) == site.cachedBytes(path) && site.listedUntil(path) > 0);
    site.awaitIdle();
  }

  private static void awaitDone(Site site, String route) {
    await()
        .atMost(MINUTE)
        .pollInterval(Duration.ofMillis(500))
        .untilAsserted(() -> assertThat(site.node.api().get(route).body()).contains("\"done\""));
  }

  private static List<JsonObject> setAsideOf(Site site) throws Exception {
    return site
        .node
        .api()
        .get("/api/v1/set-aside")
        .json()
        .getJsonArray("items")
        .getValuesAs(JsonObject.class)
        .stream()
        .filter(old -> old.getString("origin").equals(site.name))
        .toList();
  }

  private static int describe(Site site) throws IOException {
    return describe(site, "cam");
  }

  private static int describe(Site site, String path) throws IOException {
    try (Wire wire = new Wire(site.node.rtspPort())) {
      return wire.ask("DESCRIBE", site.url(path)).status();
    }
  }

  private static void plays(Recorder recorder, String url, int seconds) throws IOException {
    assertThat(recorder.numbers(Player.playWhole(url))).isEqualTo(recorder.pictures(0, seconds));
  }

  private static long size(Path edition) {
    File[] files = edition.toFile().listFiles();
    return files == null ? 0 : List.of(files).stream().mapToLong(File::length).sum();
  }

  private static void passBriefLifetime() throws InterruptedException {
    pass(Duration.ofSeconds(2));
  }

  /** Nothing but time ends a lifetime. */
  private static void pass(Duration lifetime) throws InterruptedException {
    Thread.sleep(lifetime.toMillis());
  }
}
