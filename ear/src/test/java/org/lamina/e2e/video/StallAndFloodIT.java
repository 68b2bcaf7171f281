package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lamina.e2e.Api;
import org.lamina.e2e.Node;
import org.lamina.e2e.web.WebOrigin;

/** A node whose PostgreSQL hangs, and one that is asked for thousands of things that it lacks. */
class StallAndFloodIT {
  private static final String REPORT = "/api/v1/reports/viewings";

  @Test
  void requestsThatWaitForAStoppedPostgresGet503AndNoRecordIsLost() throws Exception {
    Node node = Node.shared();
    Api api = node.api();
    assertThat(api.get(REPORT).status()).isEqualTo(200);
    WebOrigin web = new WebOrigin();
    web.serve("notes.txt", "kept".getBytes(UTF_8));
    Api viewer = new Api(node.httpPort(), null);
    String object = "/web/" + web.name + "/notes.txt";
    assertThat(viewer.get(object).body()).isEqualTo("kept");
    int logged = node.log().length();
    try (Site site = new Site()) {
      try {
        Outage.signal(node, "STOP");
        // PostgreSQL goes on only after every one of these has its answer.
        Together.forEach(
            IntStream.range(0, 300).boxed().toList(),
            number -> {
              if (number % 50 == 49) {
                assertThat(api.get("/health/ready").status()).isEqualTo(200);
                assertThat(viewer.get(object).body()).isEqualTo("kept");
              } else {
                assertThat(api.get(REPORT).status()).isEqualTo(503);
              }
            });
        assertThat(api.send("PUT", "/api/v1/origins/unsaved", "{\"url\":\"rtsp://127.0.0.1:9\"}"))
            .extracting(Api.Answer::status)
            .isEqualTo(503);
        try (Player player = new Player(site.url("lecture.mp4"))) {
          assertThat(player.play("npt=0-").until(1).video()).isNotEmpty();
          assertThat(player.request("TEARDOWN").status()).isEqualTo(200);
        }
      } finally {
        Outage.signal(node, "CONT");
      }
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(
              () ->
                  assertThat(api.get(REPORT + "?origin=" + site.name).body())
                      .contains("the viewer ended it"));
    }
    web.close();
    assertThat(api.get("/api/v1/origins/unsaved").status()).isEqualTo(404);
    assertThat(node.log().substring(logged))
        .containsOnlyOnce("PostgreSQL has not answered")
        .containsOnlyOnce("PostgreSQL answers again")
        .hasSizeLessThan(1_000_000);
  }

  @Test
  void aFloodOfRefusalsIsSummedUpAndAnotherRefusalKeepsItsLine() throws Exception {
    Node node = Node.shared();
    int count = 3000;
    var from = InetAddress.getByName("127.0.9.1");
    try (Wire wire = new Wire(node.rtspPort(), from, (channel, packet) -> {})) {
      for (int i = 0; i < count; i++) {
        assertThat(wire.ask("DESCRIBE", node.rtspUrl("flooded", "" + i)).status()).isEqualTo(404);
      }
      assertThat(wire.ask("OPTIONS", "*", "Require: amid-a-flood").status()).isEqualTo(551);
    }
    Pattern summary = Pattern.compile("(\\d+) more lines? of .*/flooded/");
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () -> {
              List<String> lines =
                  node.log().lines().filter(line -> line.contains("/flooded/")).toList();
              assertThat(lines).hasSizeLessThan(200);
              assertThat(
                      lines.stream()
                          .map(summary::matcher)
                          .mapToInt(line -> line.find() ? Integer.parseInt(line.group(1)) : 1)
                          .sum())
                  .isEqualTo(count);
            });
    assertThat(node.log()).contains("551, unsupported option: amid-a-flood");
  }
}
