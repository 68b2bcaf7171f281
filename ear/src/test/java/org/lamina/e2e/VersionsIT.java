package org.lamina.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** ETag and If-Match in the API. */
class VersionsIT {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final String ORIGIN = "{\"url\":\"rtsp://127.0.0.1:9\",\"maxSessions\":%d}";

  private static Node node;

  @BeforeAll
  static void start() throws Exception {
    node = Node.shared();
    node.api().putOrigin("tagged-rules", "rtsp://127.0.0.1:9");
  }

  @AfterAll
  static void tidy() {
    List.of(
            "origins/tagged-rules/access",
            "origins/tagged-rules",
            "origins/tagged",
            "origins/raced",
            "peers/tagged",
            "users/tagged",
            "viewer-accounts/tagged")
        .forEach(route -> send("DELETE", route, "", "").join());
    send("PATCH", "policy", "{\"markPercent\":null}", "").join();
    send("PUT", "audit/retention", "{}", "").join();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          PUT   | origins/tagged              | {"url":"rtsp://127.0.0.1:9","username":"u","password":"p%d"}
          PUT   | origins/tagged-rules/access | {"networks":["10.%d.0.0/16"]}
          PUT   | peers/tagged                | {"url":"rtsp://127.0.0.1:9","secret":"secret %d"}
          PUT   | users/tagged                | {"role":"auditor","password":"long phrase %d"}
          PUT   | viewer-accounts/tagged      | {"password":"long phrase %d"}
          PUT   | audit/retention             | {"days":3000%d}
          PATCH | policy                      | {"markPercent":2%d}
          """)
  void aChangeWithAnOlderTagIsRefused(String method, String route, String body) {
    String first = tag(send(method, route, body.formatted(1), "").join());
    assertThat(tag(send("GET", route, "", "").join())).isEqualTo(first);
    String second = tag(send(method, route, body.formatted(2), first).join());
    assertThat(second).isNotEqualTo(first);

    HttpResponse<String> refused = send(method, route, body.formatted(3), first).join();
    assertThat(refused.statusCode()).isEqualTo(412);
    assertThat(refused.body()).contains("has been changed or removed");
    assertThat(tag(send("GET", route, "", "").join())).isEqualTo(second);

    if (route.contains("tagged")) {
      assertThat(send("DELETE", route, "", first).join().statusCode()).isEqualTo(412);
      assertThat(send("DELETE", route, "", second).join().statusCode()).isEqualTo(204);
      assertThat(send(method, route, body.formatted(3), second).join().statusCode()).isEqualTo(412);
    }
    assertThat(send(method, route, body.formatted(3), "").join().statusCode()).isIn(200, 201);
  }

  @Test
  void ofManyChangesWithOneTagOnlyOneIsMade() {
    String tag = tag(send("PUT", "origins/raced", ORIGIN.formatted(1), "").join());
    List<CompletableFuture<HttpResponse<String>>> all =
        IntStream.range(2, 10)
            .mapToObj(n -> send("PUT", "origins/raced", ORIGIN.formatted(n), tag))
            .toList();
    assertThat(all.stream().map(answer -> answer.join().statusCode()))
        .containsOnly(200, 412)
        .containsOnlyOnce(200);
  }

  private static String tag(HttpResponse<String> answer) {
    assertThat(answer.statusCode()).as(answer.body()).isIn(200, 201);
    return answer.headers().firstValue("ETag").orElseThrow();
  }

  private static CompletableFuture<HttpResponse<String>> send(
      String method, String route, String json, String ifMatch) {
    byte[] login = ("admin:" + Node.PASSWORD).getBytes(UTF_8);
    var request =
        HttpRequest.newBuilder(
                URI.create("http://127.0.0.1:" + node.httpPort() + "/api/v1/" + route))
            .header("Authorization", "Basic " + Base64.getEncoder().encodeToString(login))
            .header("Content-Type", "application/json")
            .method(method, BodyPublishers.ofString(json));
    if (!ifMatch.isEmpty()) {
      request.header("If-Match", ifMatch);
    }
    return CLIENT.sendAsync(request.build(), BodyHandlers.ofString());
  }
}
