package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.e2e.Api.Answer;

/** Pins, preloads, popularity and the history: their routes and their tables, with real video. */
class CacheApiIT {
  private static final int SECONDS = 4;

  private static Node node;
  private static Api api;
  private static ClipOrigin origin;

  private final String name = UUID.randomUUID().toString();

  @BeforeAll
  static void start(@TempDir Path clips) throws Exception {
    node = Node.shared();
    api = node.api();
    origin = new ClipOrigin(clips, SECONDS, "640x480");
  }

  @AfterAll
  static void stop() {
    origin.close();
  }

  @BeforeEach
  void register() throws Exception {
    api.putOrigin(name, origin.url());
  }

  @AfterEach
  void remove() throws Exception {
    for (String id : query("select title_id from pin where origin = ?")) {
      api.send("DELETE", "/api/v1/titles/" + id + "/pin", "");
    }
    for (String id : query("select title_id from preload where origin = ?")) {
      api.send("DELETE", "/api/v1/preloads/" + id, "");
    }
    api.send("DELETE", "/api/v1/origins/" + name, "");
  }

  @Test
  void aPinnedPreloadFillsEveryLayerAndHoldsTheLimitUp() throws Exception {
    Answer accepted = order("clip.mp4", ", \"pin\": true");
    assertThat(accepted.status()).isEqualTo(202);
    String id = accepted.json().getString("id");
    assertThat(query("select path from pin where origin = ?")).containsExactly("clip.mp4");
    soon()
        .until(() -> query("select state from preload where origin = ?"), List.of("done")::equals);

    JsonObject preload = api.get("/api/v1/preloads/" + id).json();
    assertThat(preload.getString("state")).isEqualTo("done");
    assertThat(number(preload, "progress")).isEqualTo(1);
    assertThat(number(preload, "seconds")).isEqualTo(SECONDS);
    assertThat(api.get("/api/v1/preloads?limit=1000").json().getJsonArray("items"))
        .contains(preload);

    JsonObject title = api.get("/api/v1/titles/" + id).json();
    List<JsonObject> layers = title.getJsonArray("layers").getValuesAs(JsonObject.class);
    assertThat(title.getBoolean("pinned")).isTrue();
    assertThat(number(title, "spectrum")).isZero();
    assertThat(number(title, "meanQuality")).isEqualTo(layers.size());
    assertThat(title.getJsonArray("spans")).hasSize(1);
    assertThat(layers)
        .hasSizeGreaterThan(1)
        .allMatch(layer -> layer.get("spans").equals(title.get("spans")));

    JsonObject cache = api.get("/api/v1/cache").json();
    assertThat(number(title, "cachedBytes")).isBetween(1_000_001.0, number(cache, "pinnedBytes"));
    Answer refused = api.send("PATCH", "/api/v1/policy", "{\"cacheBytes\": 1000000}");
    assertThat(refused.status()).isEqualTo(409);
    assertThat(refused.json().getString("detail"))
        .contains(cache.get("pinnedBytes") + " bytes that pinned titles hold");
    assertThat(api.get("/api/v1/policy").json().get("cacheBytes"))
        .isEqualTo(cache.get("cacheBytes"));

    assertThat(api.send("DELETE", "/api/v1/titles/" + id + "/pin", "").status()).isEqualTo(204);
    assertThat(query("select path from pin where origin = ?")).isEmpty();
    assertThat(api.get("/api/v1/titles/" + id).json().getBoolean("pinned")).isFalse();
    assertThat(api.send("PUT", "/api/v1/titles/" + id + "/pin", "").status()).isEqualTo(204);
    assertThat(query("select path from pin where origin = ?")).containsExactly("clip.mp4");
    assertThat(api.get("/api/v1/titles/" + id).json().getBoolean("pinned")).isTrue();
  }

  @Test
  void anOffPeakPreloadWaitsAndFailsWhenItsOriginGoes() throws Exception {
    LocalTime later =
        LocalTime.now(ZoneId.systemDefault()).plusHours(6).truncatedTo(ChronoUnit.MINUTES);
    String hours = later + "-" + later.plusHours(1);
    api.send("PATCH", "/api/v1/policy", "{\"offPeak\": \"" + hours + "\"}");
    try {
      JsonObject preload = order("clip.mp4", ", \"when\": \"off-peak\", \"seconds\": 1.5").json();
      assertThat(preload.getString("state")).isEqualTo("waiting");
      assertThat(preload.getString("cause")).contains(hours);
      assertThat(
              query(
                  "select state || ' ' || until_micros || ' ' || off_peak from preload where origin = ?"))
          .containsExactly("open 1500000 true");

      api.send("DELETE", "/api/v1/origins/" + name, "");
      String path = "/api/v1/preloads/" + preload.getString("id");
      assertThat(api.get(path).json().getString("state")).isEqualTo("failed");
      soon()
          .until(
              () -> query("select state || ': ' || cause from preload where origin = ?"),
              List.of("failed: " + api.get(path).json().getString("cause"))::equals);

      assertThat(api.send("DELETE", path, "").status()).isEqualTo(204);
      assertThat(api.get(path).status()).isEqualTo(404);
      assertThat(query("select state from preload where origin = ?")).isEmpty();
    } finally {
      api.send("PATCH", "/api/v1/policy", "{\"offPeak\": null}");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "absent.mp4, 404, DESCRIBE with 404",
    "live, 400, live source",
    "a/../clip.mp4, 400, segment",
    "a b.mp4, 404, DESCRIBE with 404",
    "a\u007fb.mp4, 400, a control character"
  })
  void aPreloadThatCannotBeMetIsRefusedAndLeavesNothing(String path, int status, String cause)
      throws Exception {
    Answer answer = order(path, ", \"pin\": true");
    assertThat(answer.status()).isEqualTo(status);
    assertThat(answer.json().getString("detail")).contains(cause);
    assertThat(query("select path from preload where origin = ?")).isEmpty();
    assertThat(query("select path from pin where origin = ?")).isEmpty();
  }

  @Test
  void anOriginThatIsDownIsABadGateway() throws Exception {
    api.putOrigin(name, "rtsp://127.0.0.1:" + Node.freePort());
    Answer answer = order("clip.mp4", "");
    assertThat(answer.status()).isEqualTo(502);
    assertThat(answer.json().getString("detail")).contains("origin");
  }

  @Test
  void aViewingReachesThePopularityTableAndTheHistory() throws Exception {
    Instant before = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    assertThat(ClipOrigin.play(node.rtspUrl(name, "clip.mp4"), "test").waitFor()).isZero();
    JsonObject title =
        api.get("/api/v1/titles?origin=" + name).json().getJsonArray("items").getJsonObject(0);
    int layers = title.getJsonArray("layers").size();
    soon()
        .untilAsserted(
            () ->
                assertThat(
                        query(
                            "select layer from popularity where origin = ? and path = 'clip.mp4' and abs(weighted_hit - 1) < 0.01 and not locked"))
                    .hasSize(layers));

    String report = "/api/v1/reports/history.csv?origin=" + name + "&since=";
    List<String> lines =
        soon().until(() -> api.get(report).body().lines().toList(), all -> all.size() > 1);
    assertThat(lines.get(0))
        .isEqualTo(
            "viewing,title,duration_seconds,block_seconds,lead_in_seconds,layer_bytes_per_second,started_at,from_seconds,to_seconds,layers");
    // A busy machine may stall the viewing, which then has more than one stretch.
    String[] first = lines.get(1).split(",", -1);
    String[] last = lines.get(lines.size() - 1).split(",", -1);
    assertThat(query("select id from viewing where origin = ?")).containsExactly(first[0]);
    assertThat(List.of(first[1], first[2], first[7], first[9]))
        .containsExactly(title.getString("id"), "" + SECONDS, "0", "" + layers);
    assertThat(first[5].split(" ", -1)).hasSize(layers);
    assertThat(Instant.parse(first[6])).isBetween(before, Instant.now());
    assertThat(Double.parseDouble(last[8])).isCloseTo(SECONDS, within(0.01));
    assertThat(api.get(report + first[6]).body().lines()).isEqualTo(lines);
    assertThat(api.get(report + Instant.parse(last[6]).plusMillis(1)).body().lines()).hasSize(1);
    assertThat(api.get("/api/v1/reports/history.csv?origin=%00").body().lines())
        .containsExactly(lines.get(0));

    api.send("DELETE", "/api/v1/origins/" + name, "");
    assertThat(query("select layer from popularity where origin = ?")).isEmpty();
    assertThat(api.get(report).body().lines()).isEqualTo(lines);
  }

  private Answer order(String path, String more) throws Exception {
    return api.send(
        "POST",
        "/api/v1/preloads",
        "{\"origin\": \"%s\", \"path\": \"%s\"%s}".formatted(name, path, more));
  }

  /** The first column; the one parameter is this test's origin. */
  private List<String> query(String sql) throws SQLException {
    try (var database = node.database();
        var statement = database.prepareStatement(sql)) {
      statement.setString(1, name);
      List<String> values = new ArrayList<>();
      try (var rows = statement.executeQuery()) {
        while (rows.next()) {
          values.add(rows.getString(1));
        }
      }
      return values;
    }
  }

  private static double number(JsonObject json, String field) {
    return json.getJsonNumber(field).doubleValue();
  }

  private static ConditionFactory soon() {
    return await().atMost(Duration.ofMinutes(1));
  }
}
