package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The policy's history, its roll-back and the what-if, through the API. */
class PolicyHistoryIT {
  private static final String POLICY = "/api/v1/policy";

  private static Node node;
  private static Api api;

  @BeforeAll
  static void start() throws Exception {
    node = Node.shared();
    api = node.api();
  }

  @Test
  void aRollBackUndoesAChangeAndAllLaterOnesAsANewChange() throws Exception {
    JsonObject original = api.get(POLICY).json();
    api.send("PATCH", POLICY, "{\"headBlocks\": 7, \"beta\": " + original.get("beta") + "}");
    JsonObject first = newest();
    int number = first.getInt("number");
    assertThat(first.getString("user")).isEqualTo("admin");
    assertThat(first.get("before"))
        .hasToString("{\"headBlocks\":" + original.get("headBlocks") + "}");
    assertThat(first.get("after")).hasToString("{\"headBlocks\":7}");

    api.send("PATCH", POLICY, "{\"headBlocks\": 7}");
    assertThat(api.send("PATCH", POLICY, "{\"headBlocks\": -1}").status()).isEqualTo(400);
    assertThat(newest()).isEqualTo(first);

    api.send("PATCH", POLICY, "{\"headBlocks\": 8, \"offPeak\": \"01:00-02:00\"}");
    assertThat(rollBack(number).json()).isEqualTo(original);
    assertThat(api.get(POLICY).json()).isEqualTo(original);
    assertThat(newest().getInt("number")).isEqualTo(number + 2);
    assertThat(newest().getInt("rollsBack")).isEqualTo(number);
    assertThat(newest().getJsonObject("after")).containsOnlyKeys("headBlocks", "offPeak");
    assertThat(rollBack(number + 3).status()).isEqualTo(404);
    assertThat(rollBack(0).status()).isEqualTo(404);
  }

  @Test
  void aWhatIfReplaysARealViewingAndChangesNothing(@TempDir Path clips) throws Exception {
    JsonObject original = api.get(POLICY).json();
    try (var origin = new ClipOrigin(clips, 4, "640x480")) {
      api.putOrigin("what-if", origin.url());
      ClipOrigin.play(node.rtspUrl("what-if", "clip.mp4"), "what-if").waitFor();
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  api.get("/api/v1/reports/history.csv?origin=what-if").body().lines().count() > 1);
    } finally {
      api.send("DELETE", "/api/v1/origins/what-if", "");
    }
    JsonObject estimate =
        api.send("POST", POLICY + "/what-if", "{\"cacheBytes\": 1000000, \"markPercent\": 1}")
            .json();
    assertThat(estimate.getInt("viewings")).isPositive();
    assertThat(estimate.get("notJudged")).hasToString("[\"markPercent\"]");
    assertThat(estimate.getJsonObject("current").getInt("peakBytes")).isGreaterThan(1_000_000);
    assertThat(estimate.getJsonObject("edited").getInt("peakBytes")).isLessThan(1_000_000);
    assertThat(api.get(POLICY).json()).isEqualTo(original);
    assertThat(api.send("POST", POLICY + "/what-if", "{\"beta\": 7}").status()).isEqualTo(400);
  }

  private static JsonObject newest() throws Exception {
    return api.get(POLICY + "/history?limit=1").json().getJsonArray("items").getJsonObject(0);
  }

  private static Api.Answer rollBack(int number) throws Exception {
    return api.send("POST", POLICY + "/history/" + number + "/roll-back", "");
  }
}
