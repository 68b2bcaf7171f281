package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.e2e.Api;
import org.lamina.e2e.Node;

/** Media files at nginx and in a bucket, as titles. */
class WebTitlesIT {
  private static final String LECTURE = "lecture.mp4";
  private static final String LOGIN =
      ",\"region\":\"eu-west-1\",\"username\":\"" + FileServers.KEY + "\",\"password\":\"%s\"";
  private static final AtomicInteger NUMBER = new AtomicInteger();

  @TempDir static Path folder;
  private static FileServers servers;
  private static Node node;

  /** An origin under a new name, and so cold. */
  private record Origin(String name, CountingRelay link) implements AutoCloseable {
    static Origin at(String kind, String fields) throws Exception {
      boolean bucket = kind.equals(FileServers.BUCKET);
      var link = new CountingRelay(bucket ? servers.bucket() : servers.nginx());
      var origin = new Origin("files-" + NUMBER.incrementAndGet(), link);
      String login =
          bucket && !fields.contains("region") ? LOGIN.formatted(FileServers.SECRET) : "";
      node.api()
          .put(
              "origins/" + origin.name,
              "{\"url\":\"http://127.0.0.1:%d/%s\"%s%s}"
                  .formatted(link.port(), kind, login, fields));
      return origin;
    }

    String url(String path) {
      return node.rtspUrl(name, path);
    }

    JsonObject test(String path) throws Exception {
      return node.api().send("POST", "/api/v1/origins/" + name + "/test?path=" + path, "").json();
    }

    List<String> setAside() throws Exception {
      return node
          .api()
          .read("set-aside")
          .getJsonArray("items")
          .getValuesAs(JsonObject.class)
          .stream()
          .filter(version -> version.getString("origin").equals(name))
          .map(version -> version.getString("id"))
          .toList();
    }

    JsonObject title() throws Exception {
      return node.api().read("titles?origin=" + name).getJsonArray("items").getJsonObject(0);
    }

    @Override
    public void close() throws IOException {
      try (link) {
        node.api().delete("origins/" + name);
      } catch (InterruptedException stopped) {
        throw new InterruptedIOException();
      }
    }
  }

  @BeforeAll
  static void start() throws Exception {
    servers = new FileServers(folder);
    for (String clip : Clips.ALL) {
      Path copy = Files.copy(Clips.folder().resolve(clip), servers.file(clip));
      // A file of this very second is asked for twice, since its validator may not be final.
      Files.setLastModifiedTime(copy, FileTime.from(Instant.now().minusSeconds(60)));
    }
    Files.copy(servers.file(LECTURE), servers.file("talk 1+(a).mp4"));
    node = Node.shared();
    Together.forEach(Clips.ALL, Ffmpeg::ofClip);
  }

  @AfterAll
  static void stop() {
    servers.close();
  }

  @TestFactory
  List<DynamicTest> titles() {
    Stories stories = new Stories();
    for (String kind : List.of("plain", FileServers.BUCKET)) {
      Clips.ALL.forEach(
          clip -> stories.add(kind + ": " + clip + " is exact", () -> playsExactly(kind, clip)));
      stories.add(kind + ": only wanted layers cross the link", () -> fetchesLayers(kind));
    }
    return stories
        .add("a server that ignores Range", () -> playsExactly("whole", LECTURE))
        .add("a file that is overwritten midway", this::givesNoMix)
        .add("a preload above its budget", this::preloadsWithinTheBudget)
        .add("HLS is exact, and RTSP then plays from the cache", this::playsByHls)
        .add("a signed address plays by RTSP and by HLS", this::playsWhenSigned)
        .add("a pinned title that is replaced is set aside", this::setsAPinAside)
        .add("the connection test", this::saysWhatServersCanDo)
        .add("a bucket gives objects and nothing else", this::listsNoBucket)
        .tests();
  }

  private void playsExactly(String kind, String clip) throws Exception {
    Ffmpeg file = Ffmpeg.ofClip(clip);
    try (Origin origin = Origin.at(kind, Site.NEVER_THIN)) {
      for (String state : List.of("cold", "warm")) {
        Ffmpeg played = Ffmpeg.play(origin.url(clip), "tcp");
        assertThat(played.pictures()).as(state).isNotEmpty().isEqualTo(file.pictures());
        // A file's first audio packet comes before its start, and only primes the decoder.
        assertThat(played.audio()).as(state).isEqualTo(file.audio().stream().skip(1).toList());
      }
      assertThat(share(origin, clip, kind + " " + clip)).isBetween(0.99, 1.1);
    }
  }

  private void fetchesLayers(String kind) throws Exception {
    long cap = Math.round(0.4 * Byte.SIZE * Files.size(servers.file(LECTURE)) / 12);
    try (Origin origin = Origin.at(kind, "")) {
      try (Player player = new Player(origin.url(LECTURE))) {
        assertThat(player.play("npt=0-", "Bandwidth: " + cap).toEnd().video())
            .hasSizeGreaterThan(50);
      }
      assertThat(share(origin, LECTURE, kind + " capped")).isLessThan(0.6);

      Player.playWhole(origin.url(LECTURE));
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> origin.title().getJsonNumber("meanQuality").doubleValue() > 3.99);
      assertThat(share(origin, LECTURE, kind + " capped, then full")).isLessThan(1.2);
    }
  }

  /** The new file has the same tables, so only its validator tells it from the old. */
  private void givesNoMix() throws Exception {
    byte[] bytes = Files.readAllBytes(servers.file(LECTURE));
    Path file = Files.write(servers.file("replaced.mp4"), bytes);
    try (Origin origin = Origin.at("slow", Site.NEVER_THIN);
        Origin unchanged = Origin.at("plain", Site.NEVER_THIN);
        Player original = new Player(unchanged.url(LECTURE));
        Player player = new Player(origin.url("replaced.mp4"))) {
      player.play("npt=0-");
      for (int at = 20_000; at < bytes.length - 20_000; at += 997) {
        bytes[at] ^= 0x10;
      }
      Files.write(file, bytes, StandardOpenOption.WRITE);
      try {
        player.toEnd();
      } catch (IOException cutOff) {
        assertThat(player.payloads()).isNotEmpty();
      }
      original.play("npt=0-").toEnd();

      assertThat(original.payloads()).containsAll(player.payloads());
    }
  }

  /** However busy the machine is, the file cannot have come sooner than the budget allows. */
  private void preloadsWithinTheBudget() throws Exception {
    int budget = 700_000;
    try (Origin origin = Origin.at("plain", ",\"bitsPerSecond\":" + budget)) {
      long began = System.nanoTime();
      String order = "{\"origin\":\"" + origin.name + "\",\"path\":\"" + LECTURE + "\"}";
      String id = node.api().send("POST", "/api/v1/preloads", order).json().getString("id");
      await()
          .atMost(Duration.ofMinutes(3))
          .until(() -> node.api().read("preloads/" + id).getString("state").equals("done"));

      double seconds = (System.nanoTime() - began) / 1e9;
      assertThat(Byte.SIZE * (double) origin.link.bytes()).isLessThan(budget * (seconds + 2));
      assertThat(share(origin, LECTURE, "budget, " + seconds + " s")).isLessThan(1.1);
    }
  }

  private void playsByHls() throws Exception {
    List<String> pictures = Ffmpeg.ofClip(LECTURE).pictures();
    try (Origin origin = Origin.at("plain", Site.NEVER_THIN)) {
      String url = HlsClient.url(node, origin.name + "/" + LECTURE);
      assertThat(Ffmpeg.read(List.of("-i", url)).pictures()).isEqualTo(pictures);
      assertThat(Ffmpeg.play(origin.url(LECTURE), "tcp").pictures()).isEqualTo(pictures);
      assertThat(share(origin, LECTURE, "HLS, then RTSP")).isLessThan(1.1);
    }
  }

  private void playsWhenSigned() throws Exception {
    try (Origin origin = Origin.at("plain", "")) {
      String route = "/api/v1/origins/" + origin.name;
      node.api().send("PUT", route + "/access", "{\"signedAddresses\":true}");
      JsonObject signed =
          node.api().send("POST", route + "/signed-addresses", "{\"path\":\"lecture.mp4\"}").json();

      assertThat(Player.playWhole(signed.getString("rtspUrl")).video()).isNotEmpty();
      assertThat(HlsClient.open(signed.getString("hlsUrl")).variants()).isNotEmpty();
      URI unsigned = URI.create(HlsClient.url(node, origin.name + "/" + LECTURE));
      assertThat(HlsClient.get(unsigned).statusCode()).isEqualTo(403);
    }
  }

  private void setsAPinAside() throws Exception {
    Path file = Files.copy(servers.file(LECTURE), servers.file("pinned.mp4"));
    try (Origin origin = Origin.at("plain", Site.NEVER_THIN + ",\"lifetimeSeconds\":0")) {
      String id = node.api().preload(origin.name, "pinned.mp4");
      node.api().send("PUT", "/api/v1/titles/" + id + "/pin", "");
      try {
        Path other = Files.copy(servers.file("hevc.mp4"), servers.file("next.mp4"));
        Files.move(other, file, StandardCopyOption.ATOMIC_MOVE);

        assertThat(Ffmpeg.play(origin.url("pinned.mp4"), "tcp").pictures())
            .isEqualTo(Ffmpeg.ofClip("hevc.mp4").pictures());
        await().atMost(Duration.ofMinutes(1)).until(() -> origin.setAside().size() == 1);
      } finally {
        node.api().delete("titles/" + id + "/pin");
        for (String version : origin.setAside()) {
          node.api().delete("set-aside/" + version);
        }
      }
    }
  }

  private void saysWhatServersCanDo() throws Exception {
    try (Origin nginx = Origin.at("plain", "");
        Origin whole = Origin.at("whole", "");
        Origin bucket = Origin.at(FileServers.BUCKET, "");
        Origin locked = Origin.at(FileServers.BUCKET, LOGIN.formatted("wrong"))) {
      assertThat(nginx.test(LECTURE).getString("finding"))
          .contains("2 tracks", "several ranges", "a strong validator");
      assertThat(whole.test(LECTURE).getString("finding")).contains("ignores Range");
      assertThat(bucket.test("talk%201%2B(a).mp4").getString("finding"))
          .contains("2 tracks", "one range");
      assertThat(locked.test(LECTURE).getString("finding")).contains("403");
      assertThat(node.api().get("/api/v1/origins/" + bucket.name).body())
          .contains("eu-west-1")
          .doesNotContain(FileServers.SECRET);
    }
  }

  private void listsNoBucket() throws Exception {
    Files.writeString(servers.file("poster.txt"), "poster");
    try (Origin bucket = Origin.at(FileServers.BUCKET, "")) {
      Api viewer = new Api(node.httpPort(), null);
      assertThat(viewer.get("/web/" + bucket.name + "/poster.txt?acl").body()).isEqualTo("poster");
      assertThat(viewer.get("/web/" + bucket.name + "/?list-type=2").status()).isEqualTo(502);
    }
  }

  /** Of a file's bytes, that have crossed the link with all headers. */
  private static double share(Origin origin, String clip, String what) throws IOException {
    double share = origin.link.bytes() / (double) Files.size(servers.file(clip));
    System.out.println("Share of the file, " + what + ": " + share);
    return share;
  }
}
