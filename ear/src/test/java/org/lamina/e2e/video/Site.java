package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import java.io.File;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.lamina.e2e.Node;

/** An origin of one test's own, registered at a node under a new name, and so cold. */
final class Site implements AutoCloseable {
  static final String NEVER_THIN = ",\"neverThin\":true";

  private static final AtomicInteger NUMBER = new AtomicInteger();

  final Node node;
  final Link link;
  final String name = "video-" + NUMBER.incrementAndGet();

  Site() throws IOException, InterruptedException {
    this(Node.shared(), StockOrigin.shared(), "");
  }

  /**
   * @param fields more of the origin's JSON fields, each with a comma before it
   */
  Site(Node node, StockOrigin origin, String fields) throws IOException, InterruptedException {
    this(node, origin.port(), fields);
  }

  Site(Node node, int originPort, String fields) throws IOException, InterruptedException {
    this.node = node;
    link = new Link(originPort);
    assertThat(
            node.api()
                .send(
                    "PUT",
                    "/api/v1/origins/" + name,
                    "{\"url\":\"" + link.url() + "\"" + fields + "}")
                .status())
        .isBetween(200, 201);
  }

  /** One whose viewers get every frame, however short of processor time they are. */
  static Site neverThin(Node node) throws IOException, InterruptedException {
    return new Site(node, StockOrigin.shared(), NEVER_THIN);
  }

  String url(String clip) {
    return node.rtspUrl(name, clip);
  }

  /** As the API lists it; null if it does not. */
  JsonObject title(String clip) throws IOException, InterruptedException {
    return node
        .api()
        .get("/api/v1/titles?origin=" + name)
        .json()
        .getJsonArray("items")
        .getValuesAs(JsonObject.class)
        .stream()
        .filter(title -> title.getString("path").equals(clip))
        .findFirst()
        .orElse(null);
  }

  /** The reasons that an administrator is given for a title, as JSON. */
  String troubles(String clip) throws IOException, InterruptedException {
    return node.api()
        .get(
            "/api/v1/reasons?origin="
                + name
                + "&path="
                + URLEncoder.encode(clip, StandardCharsets.UTF_8))
        .body();
  }

  long cachedBytes(String clip) throws IOException, InterruptedException {
    JsonObject title = title(clip);
    return title == null ? 0 : title.getJsonNumber("cachedBytes").longValue();
  }

  JsonObject layer(String clip, int layer) throws IOException, InterruptedException {
    return title(clip).getJsonArray("layers").getJsonObject(layer);
  }

  /** That of the base layer. */
  double popularity(String clip) throws IOException, InterruptedException {
    return layer(clip, 0).getJsonNumber("popularity").doubleValue();
  }

  /**
   * Orders a preload, and returns its route.
   *
   * @param fields more JSON fields, each with a comma before it
   */
  String preload(String clip, String fields) throws IOException, InterruptedException {
    var answer =
        node.api()
            .send(
                "POST",
                "/api/v1/preloads",
                "{\"origin\":\"" + name + "\",\"path\":\"" + clip + "\"" + fields + "}");
    assertThat(answer.status()).as(answer.body()).isEqualTo(202);
    return "/api/v1/preloads/" + answer.json().getString("id");
  }

  /** Waits until every fill has hung up. */
  void awaitIdle() {
    await().atMost(Duration.ofMinutes(1)).during(Duration.ofMillis(500)).until(link::isIdle);
  }

  /** Waits until the cache table lists a whole clip; a busy node stores it well after its fill. */
  void awaitStored(String clip) {
    String sql =
        """
        select coalesce(sum(end_micros - start_micros), 0) / 1e6 from block join title on title.id = block.title_id
        where origin = ? and path = ?""";
    await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofSeconds(1))
        .pollDelay(Duration.ZERO)
        .until(() -> Double.parseDouble(query(sql, name, clip)) > 11.9);
  }

  /** How far from its start the cache table lists a title, in seconds. */
  double listedUntil(String clip) throws SQLException {
    String sql =
        """
        select coalesce(max(end_micros), 0) / 1e6 from block join title on title.id = block.title_id
        where origin = ? and path = ?""";
    return Double.parseDouble(query(sql, name, clip));
  }

  /** The bytes of all segments that the table lists. */
  long listedBytes() throws SQLException {
    return Long.parseLong(query("select coalesce(sum(bytes), 0) from segment"));
  }

  /** Where a title's segment files are. */
  Path folder(String clip) throws SQLException {
    String edition = query("select edition from title where origin = ? and path = ?", name, clip);
    return node.home().resolve("cache").resolve(edition.substring(0, 2)).resolve(edition);
  }

  String query(String sql, String... values) throws SQLException {
    try (var database = node.database();
        var statement = database.prepareStatement(sql)) {
      for (int i = 0; i < values.length; i++) {
        statement.setString(i + 1, values[i]);
      }
      var rows = statement.executeQuery();
      assertThat(rows.next()).as(sql).isTrue();
      return rows.getString(1);
    }
  }

  /** The bytes of the segment files on the node's disk. */
  long diskBytes() {
    // All are listed before any is measured, or a file would count beside the one that replaced it.
    List<File> files = filesBelow(node.home().resolve("cache").toFile()).toList();
    return files.stream().mapToLong(File::length).sum();
  }

  /** Files may come and go meanwhile. */
  private static Stream<File> filesBelow(File file) {
    File[] inside = file.listFiles();
    return inside == null ? Stream.of(file) : Arrays.stream(inside).flatMap(Site::filesBelow);
  }

  /** The link keeps its port, or the node would call on a later test's server for this origin. */
  @Override
  public void close() throws IOException {
    link.setDown(true);
  }
}
