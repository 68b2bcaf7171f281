package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.lamina.e2e.Node;

/** One HLS viewing that a test steers request by request. */
record HlsClient(URI index, String multivariant) {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  static String url(Node node, String title) {
    return "http://127.0.0.1:" + node.httpPort() + "/hls/" + title + "/index.m3u8";
  }

  static HlsClient open(String url) throws Exception {
    return new HlsClient(URI.create(url), text(URI.create(url)));
  }

  /** Follows no redirection. */
  static HttpResponse<byte[]> get(URI address, String... fields) throws Exception {
    var request = HttpRequest.newBuilder(address).timeout(Duration.ofMinutes(2));
    return CLIENT.send(
        (fields.length == 0 ? request : request.headers(fields)).build(),
        BodyHandlers.ofByteArray());
  }

  static byte[] bytes(URI address) throws Exception {
    HttpResponse<byte[]> response = get(address);
    assertThat(response.statusCode())
        .as(() -> address + ": " + new String(response.body(), UTF_8))
        .isEqualTo(200);
    return response.body();
  }

  static String text(URI address) throws Exception {
    return new String(bytes(address), UTF_8);
  }

  /** What a playlist's lines name. */
  static List<URI> listed(URI playlist, String text) {
    return text.lines().filter(line -> !line.startsWith("#")).map(playlist::resolve).toList();
  }

  List<URI> variants() {
    return listed(index, multivariant);
  }

  List<URI> segments(int variant) throws Exception {
    return listed(variants().get(variant), text(variants().get(variant)));
  }

  /** What a pattern's group finds, each time. */
  List<String> found(String pattern) {
    return Pattern.compile(pattern)
        .matcher(multivariant)
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  /** As the player page does when it is closed. */
  void end() throws Exception {
    bytes(index.resolve(found("org.lamina.end\",VALUE=\"(.*)\"").get(0)));
  }
}
