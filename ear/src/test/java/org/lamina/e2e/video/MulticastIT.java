package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assumptions.assumeThat;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;
import org.lamina.e2e.Api;
import org.lamina.e2e.Node;

/**
 * Multicast and IPv6 viewers, with the node, its origin and the players in networks of their own.
 */
class MulticastIT {
  private static final String ORIGIN = "192.0.2.2";

  /** Each shell says when its network stands. GStreamer would not share a group's ports. */
  private static final String SITE =
      "ip link set lo up multicast on && ip route add 224.0.0.0/4 dev lo src 127.0.0.1 && echo made && exec cat";

  private static final String FAR_END =
      """
      ip link add far type veth peer name near netns "$1" && ip address add 192.0.2.2/24 dev far &&
      ip link set far up && ip route add 224.0.0.0/4 dev far &&
      nsenter --net -t "$1" sh -c 'ip address add 192.0.2.1/24 dev near && ip link set near up' &&
      exec "$2" . --live --multicast --address 192.0.2.2""";

  private Process network;
  private Node node;

  @Test
  void liveSourcesAreMulticastAndAMulticastFillsTheCache() throws Exception {
    network = new ProcessBuilder("unshare", "--net", "sh", "-c", SITE).start();
    assumeThat(network.inputReader(UTF_8).readLine())
        .as("root makes a namespace")
        .isEqualTo("made");
    String server = Node.CHECKOUT.resolve("tools/rtsp-origin").toString();
    Process origin =
        new ProcessBuilder(
                "unshare",
                "--net",
                "sh",
                "-c",
                FAR_END,
                "sh",
                String.valueOf(network.pid()),
                server)
            .directory(Clips.folder().toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try (Node own = new Node()) {
      node = own;
      assertThat(origin.inputReader(UTF_8).readLine()).startsWith("serving");
      own.through(inside("env", ""))
          .env("LAMINA_BIND", "::")
          .env("LAMINA_MULTICAST", "239.255.42.0/30 ttl=1")
          .start();
      String url = "\"url\":\"rtsp://" + ORIGIN + ":9554\",\"neverThin\":true";
      api("PUT", "origins/plain", "{" + url + ",\"allow\":\"anyone\"}");
      api("PUT", "origins/joined", "{" + url + ",\"transport\":\"multicast\"}");
      api("PUT", "origins/closed", "{" + url + "}");
      api("PUT", "origins/closed/access", "{\"networks\":[\"127.0.0.0/8\"]}");
      Together.forEach(
          List.<Case>of(this::delivery, this::refusals, this::fill, this::ipv6), Case::run);
    } finally {
      origin.destroyForcibly();
      network.destroyForcibly();
    }
  }

  private void delivery() throws Exception {
    Together.forEach(
        List.of(1, 2),
        player ->
            assertThat(play(node.rtspUrl("plain", "live"), "udp_multicast", "-t", "8").pictures())
                .hasSizeGreaterThan(100));
    await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofSeconds(1))
        .untilAsserted(
            () ->
                assertThat(
                        api("GET", "reports/viewings.csv?origin=plain&path=live", "")
                            .lines()
                            .skip(1))
                    .hasSize(3)
                    .filteredOn(row -> row.contains("239.255.42.0"))
                    .singleElement(InstanceOfAssertFactories.STRING)
                    .contains("multicast", "its last viewer left"));
    await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofSeconds(1))
        .untilAsserted(
            () ->
                assertThat(
                        new Api.Answer(
                                200, api("GET", "reports/viewings?origin=plain&path=live", ""))
                            .json()
                            .getJsonArray("items")
                            .getValuesAs(JsonObject.class))
                    .filteredOn(row -> row.getInt("bytes") > 0)
                    .hasSize(2)
                    .allSatisfy(
                        member -> {
                          assertThat(member.getString("address")).isEqualTo("127.0.0.1");
                          assertThat(member.getInt("pictures", 0)).isGreaterThan(100);
                          assertThat(member.getInt("played_seconds", 0)).isGreaterThan(4);
                        }));
  }

  private void refusals() {
    assertThatThrownBy(() -> play(node.rtspUrl("plain", "lecture.mp4"), "udp_multicast"))
        .hasMessageContaining("461");
    assertThatThrownBy(() -> play(node.rtspUrl("closed", "live"), "udp_multicast"))
        .hasMessageContaining("461");
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () ->
                assertThat(node.log())
                    .contains("only live sources are multicast", "is not open to anyone"));
  }

  private void fill() throws Exception {
    assertThat(play(node.rtspUrl("joined", "camera.mp4"), "tcp").pictures())
        .isEqualTo(Ffmpeg.ofClip("camera.mp4").pictures());
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> api("GET", "titles?origin=joined", "").matches(".*\"cachedBytes\":\\d{7}.*"));
  }

  private void ipv6() throws Exception {
    String url = node.rtspUrl("plain", "hevc.mp4").replace("127.0.0.1", "[::1]");
    for (String transport : List.of("tcp", "udp")) {
      assertThat(play(url, transport).pictures()).isEqualTo(Ffmpeg.ofClip("hevc.mp4").pictures());
    }
  }

  private Ffmpeg play(String url, String transport, String... options) throws Exception {
    List<String> input = new ArrayList<>(List.of(options));
    input.addAll(List.of("-rtsp_transport", transport, "-i", url));
    return Ffmpeg.read(inside("ffmpeg", ""), input);
  }

  private String api(String method, String route, String body) throws Exception {
    List<String> curl =
        inside(
            "curl",
            "-sS --fail-with-body --noproxy * -H Content-Type:application/json -X " + method);
    curl.addAll(
        List.of(
            "-u",
            "admin:" + Node.PASSWORD,
            "http://127.0.0.1:" + node.httpPort() + "/api/v1/" + route));
    curl.addAll(body.isEmpty() ? List.of() : List.of("-d", body));
    return Command.run(curl).out();
  }

  private List<String> inside(String program, String words) {
    List<String> command =
        new ArrayList<>(List.of("nsenter", "--net", "-t", String.valueOf(network.pid()), program));
    command.addAll(words.isEmpty() ? List.of() : List.of(words.split(" ", 0)));
    return command;
  }
}
