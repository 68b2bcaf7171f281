package org.lamina.e2e.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Stored web objects whose origin fails or refuses. */
@Timeout(120)
class OriginRefusalIT {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final WebOrigin origin = new WebOrigin();

  OriginRefusalIT() throws IOException, InterruptedException {}

  @AfterEach
  void close() throws Exception {
    origin.close();
  }

  @Test
  void aLivePlaylistSoonFailsWithItsOriginAndAFinishedOneDoesNot() throws Exception {
    String playlist = "#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\na.ts\n";
    String lifetime = "Cache-Control: max-age=1";
    origin.serve("film", (playlist + "#EXT-X-ENDLIST\n").getBytes(UTF_8), lifetime);
    origin.serve("live", playlist.getBytes(UTF_8), lifetime);
    for (String path : List.of("film", "live")) {
      assertThat(status(get(path, 0))).contains("stored");
      origin.on(path, exchange -> exchange.sendResponseHeaders(503, -1));
    }
    await().atMost(Duration.ofMinutes(1)).until(() -> get("live", 0).statusCode() == 503);
    assertThat(status(get("film", 0))).contains("origin-down");
  }

  @Test
  void aRefusedSliceFailsOnlyItsRequest() throws Exception {
    origin.serve("film", new byte[1_000_000]);
    assertThat(get("film", 0).statusCode()).isEqualTo(206);
    for (int refusal : new int[] {401, 403, 429}) {
      origin.on("film", exchange -> exchange.sendResponseHeaders(refusal, -1));
      assertThat(get("film", 900_000).statusCode()).isEqualTo(refusal == 401 ? 502 : refusal);
      assertThat(status(get("film", 0))).startsWith("Lamina; hit");
    }
  }

  private HttpResponse<byte[]> get(String path, int from) throws Exception {
    return CLIENT.send(
        HttpRequest.newBuilder(URI.create(origin.at(path)))
            .header("Range", "bytes=" + from + "-" + (from + 999))
            .build(),
        HttpResponse.BodyHandlers.ofByteArray());
  }

  private static String status(HttpResponse<?> response) {
    return response.headers().firstValue("Cache-Status").orElse("");
  }
}
