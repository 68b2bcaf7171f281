package org.lamina.e2e.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.e2e.Api;

/** What the server, the table and stock players add to the cache's own tests. */
@Timeout(120)
class WebIT {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final WebOrigin origin = new WebOrigin();
  private final Api api = origin.node.api();
  private final byte[] bytes = new byte[1_000_000];

  WebIT() throws IOException, InterruptedException {
    new Random(1).nextBytes(bytes);
  }

  @AfterEach
  void close() throws Exception {
    origin.close();
  }

  @Test
  void anObjectIsFetchedOnceAndServedWholeOrInPart() throws Exception {
    String path = "a%20b//c%2Fd;e=f";
    origin.serve(path, bytes, "Content-Type: video/mp4");
    String target = path + "?x=%2f+y&x";
    assertThat(send("GET", target).body()).isEqualTo(bytes);

    var part = send("GET", target, "Range", "bytes=-10");
    assertThat(part.statusCode()).isEqualTo(206);
    assertThat(part.body()).isEqualTo(Arrays.copyOfRange(bytes, 999_990, 1_000_000));
    assertThat(field(part, "Cache-Status")).startsWith("Lamina; hit");
    assertThat(field(part, "Cache-Control")).isEqualTo("max-age=600");
    assertThat(field(part, "Content-Type")).isEqualTo("video/mp4");
    assertThat(field(send("HEAD", target), "Content-Length")).isEqualTo("1000000");
    assertThat(send("GET", target, "If-None-Match", "\"1\"").statusCode()).isEqualTo(304);
    assertThat(send("GET", target, "Range", "bytes=1000000-").statusCode()).isEqualTo(416);
    assertThat(origin.requests)
        .extracting(WebOrigin.Request::target)
        .containsExactly("/pub/" + target);
    await()
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(
            () ->
                assertThat(counted())
                    .as("the origin's header fields are a few hundred bytes")
                    .matches("1000010 delivered, 10 cached, 1000\\d{3} fetched"));
  }

  private String counted() throws SQLException {
    String sql =
        """
        select format('%s delivered, %s cached, %s fetched',
          sum(web_delivered_bytes), sum(web_cached_bytes), sum(web_origin_bytes))
        from traffic where origin = ?""";
    try (var database = origin.node.database();
        var statement = database.prepareStatement(sql)) {
      statement.setString(1, origin.name);
      var rows = statement.executeQuery();
      rows.next();
      return rows.getString(1);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "POST, a, 405",
    "OPTIONS, a, 405",
    "GET, a/../b, 400",
    "GET, %2e%2e/secret, 400",
    "GET, a/..%2f..%2fb, 400"
  })
  void aBadRequestNeverReachesTheOrigin(String method, String path, int status) throws Exception {
    var response = send(method, path);
    assertThat(response.statusCode()).isEqualTo(status);
    assertThat(field(response, "Content-Type")).startsWith("application/problem+json");
    assertThat(origin.requests).isEmpty();
  }

  @Test
  void onlyHttpOriginsHaveWebObjects() throws Exception {
    api.putOrigin(origin.name, origin.url().replace("http:", "rtsp:"));
    assertThat(send("GET", "a").statusCode()).isEqualTo(404);
    assertThat(origin.requests).isEmpty();
  }

  @Test
  void aRedirectIsTheViewersToFollow() throws Exception {
    origin.on(
        "old",
        exchange -> {
          exchange.getResponseHeaders().set("Location", origin.url() + "/new?a");
          exchange.sendResponseHeaders(302, -1);
        });
    assertThat(field(send("GET", "old"), "Location")).isEqualTo("/web/" + origin.name + "/new?a");
    assertThat(origin.requests).hasSize(1);
  }

  /** The JDK's server sends chunks for a length of 0. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1_000_000})
  void aViewerSeesABreak(int length) throws Exception {
    origin.on(
        "a",
        exchange -> {
          exchange.getResponseHeaders().set("Cache-Control", "max-age=600");
          exchange.sendResponseHeaders(200, length);
          exchange.getResponseBody().write(bytes, 0, 400_000);
          exchange.getResponseBody().flush();
          throw new IOException("the origin fails");
        });
    assertThatIOException().isThrownBy(() -> send("GET", "a"));
    origin.serve("a", bytes);
    assertThat(send("GET", "a").body()).isEqualTo(bytes);
  }

  @Test
  void waitingDownloadsLeaveTheServersThreadsFree() throws Exception {
    int count = 48; // the server has 32
    var released = new CompletableFuture<Void>();
    origin.on(
        "a",
        exchange -> {
          released.join();
          WebOrigin.send(exchange, "late".getBytes(UTF_8));
        });
    var downloads =
        IntStream.range(0, count)
            .mapToObj(i -> CLIENT.sendAsync(request("GET", "a?" + i), BodyHandlers.ofString()))
            .toList();
    try {
      await().atMost(Duration.ofMinutes(1)).until(() -> origin.requests.size() == count);
      assertThat(api.get("/health/ready").status()).isEqualTo(200);
    } finally {
      released.complete(null);
    }
    assertThat(downloads)
        .allSatisfy(download -> assertThat(download.get().body()).isEqualTo("late"));
  }

  @Test
  void objectsAreListedRecordedAndDropped() throws Exception {
    origin.serve("a", bytes);
    for (String path : List.of("a?1", "a?2", "a?30", "a?31")) {
      send("GET", path);
    }
    String list = "/api/v1/web-objects?origin=" + origin.name;
    JsonObject first = api.get(list).json().getJsonArray("items").getJsonObject(0);
    assertThat(first.getString("path")).isEqualTo("a?1");
    assertThat(first.getInt("length")).isEqualTo(bytes.length);
    assertThat(first.getBoolean("complete")).isTrue();
    assertThat(api.get("/api/v1/cache").json().getInt("webBytes"))
        .isEqualTo(4 * first.getInt("cachedBytes"));
    assertThat(new Api(api.port(), null).get(list).status()).isEqualTo(401);
    await().until(() -> rows() == 4);

    String one = "/api/v1/web-objects/" + first.getString("id");
    assertThat(api.send("DELETE", one, "").status()).isEqualTo(204);
    assertThat(api.send("DELETE", one, "").status()).isEqualTo(404);
    assertThat(api.send("DELETE", list + "&prefix=a%3F3", "").json().getInt("purged")).isEqualTo(2);
    assertThat(rows()).isEqualTo(1);

    api.putOrigin(origin.name, origin.url() + "/other");
    assertThat(api.get(list).json().getInt("total")).isZero();
    await().until(() -> rows() == 0 && files() == 0);
  }

  @Test
  void withNoShareOfTheDiskObjectsArePassedThrough() throws Exception {
    origin.serve("a", bytes);
    send("GET", "a");
    try {
      api.send("PATCH", "/api/v1/policy", "{\"webDiskPercent\": 0}");
      assertThat(send("GET", "a").body()).isEqualTo(bytes);
      await().until(() -> files() == 0);
      assertThat(origin.requests).hasSize(2);
    } finally {
      api.send("PATCH", "/api/v1/policy", "{\"webDiskPercent\": null}");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "list.m3u8, -hls_time 1 -hls_playlist_type vod",
    "list.m3u8, -hls_time 1 -hls_playlist_type vod -hls_flags single_file",
    "list.mpd, -seg_duration 1"
  })
  void ffmpegPlaysEveryFrameAndThenFromTheCache(String list, String options, @TempDir Path folder)
      throws Exception {
    ffmpeg(
        folder,
        "-f lavfi -i testsrc2=size=320x180:rate=10:duration=4 -c:v libx264 -preset ultrafast -qp 1 -g 10 "
            + options
            + " "
            + list);
    try (var files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        origin.serve(file.getFileName().toString(), Files.readAllBytes(file));
      }
    }
    String direct = ffmpeg(folder, "-i " + origin.url() + "/" + list + " -f framemd5 -");
    assertThat(direct.lines().filter(line -> !line.startsWith("#"))).hasSize(40);
    assertThat(ffmpeg(folder, "-i " + origin.at(list) + " -f framemd5 -")).isEqualTo(direct);
    origin.requests.clear();
    assertThat(ffmpeg(folder, "-i " + origin.at(list) + " -f framemd5 -")).isEqualTo(direct);
    // The DASH demuxer tries a segment after the last.
    assertThat(origin.requests)
        .allMatch(
            request -> !Files.exists(folder.resolve(request.target().substring("/pub/".length()))));
  }

  private static String ffmpeg(Path folder, String words) throws Exception {
    Process process =
        new ProcessBuilder(("timeout -s KILL 60 ffmpeg -v fatal -nostdin " + words).split(" ", -1))
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).isZero();
    return output;
  }

  private int rows() throws Exception {
    try (var database = origin.node.database();
        var query = database.prepareStatement("select count(*) from web_object where origin = ?")) {
      query.setString(1, origin.name);
      var result = query.executeQuery();
      result.next();
      return result.getInt(1);
    }
  }

  private long files() throws IOException {
    try (var folders = Files.list(origin.node.home().resolve("cache/web"))) {
      return folders.mapToLong(folder -> folder.toFile().list().length).sum();
    }
  }

  private HttpResponse<byte[]> send(String method, String path, String... fields) throws Exception {
    return CLIENT.send(request(method, path, fields), BodyHandlers.ofByteArray());
  }

  private HttpRequest request(String method, String path, String... fields) {
    var request =
        HttpRequest.newBuilder(URI.create(origin.at(path))).method(method, BodyPublishers.noBody());
    return (fields.length == 0 ? request : request.headers(fields)).build();
  }

  private static String field(HttpResponse<?> response, String name) {
    return String.join(", ", response.headers().allValues(name));
  }
}
