package org.lamina.e2e.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;

import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.e2e.Api;

/** Who may fetch web objects. */
class WebAccessIT {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private WebOrigin origin;

  @BeforeEach
  void start() throws Exception {
    origin = new WebOrigin();
  }

  @AfterEach
  void stop() throws Exception {
    origin.close();
  }

  @Test
  void ffmpegPlaysAPlaylistByAccountAndByASignedPrefix(@TempDir Path folder) throws Exception {
    ffmpeg("-f lavfi -i testsrc2=s=160x90:r=10 -t 2 -g 10 -hls_time 1 " + folder.resolve("a.m3u8"));
    List<String> files = List.of("a.m3u8", "a0.ts", "a1.ts");
    for (String file : files) {
      origin.serve("talk/" + file, Files.readAllBytes(folder.resolve(file)));
    }
    send("PUT", "viewer-accounts/dee", "{\"password\":\"dees-password\"}");
    restrict("{\"accounts\":[\"dee\"],\"signedAddresses\":true}");
    String signed = sign("\"path\":\"talk/a.m3u8\",\"prefix\":\"talk/\"");

    for (String url :
        List.of(origin.at("talk/a.m3u8").replace("://", "://dee:dees-password@"), signed)) {
      assertThat(ffmpeg("-i " + url + " -f framemd5 -").lines().filter(l -> l.startsWith("0,")))
          .hasSize(20);
    }

    assertThat(origin.requests)
        .as("each file once, without login or signature")
        .allMatch(request -> !request.fields().containsKey("Authorization"))
        .extracting(WebOrigin.Request::target)
        .containsExactlyElementsOf(files.stream().map(file -> "/pub/talk/" + file).toList());
    HttpResponse<String> hit = get(origin.at("talk/a0.ts"));
    assertThat(hit.statusCode()).isEqualTo(401);
    assertThat(hit.headers().firstValue("WWW-Authenticate").orElseThrow()).startsWith("Digest ");
    assertThat(get(signed.replace("talk/", "talks/")).statusCode()).isEqualTo(403);
    assertThat(get(signed.replace("talk/", "talk/%2e%2e/")).statusCode()).isEqualTo(400);
  }

  @Test
  void aNetworkRuleHoldsOnAHitAndNoSharedCacheMayKeepTheAnswer() throws Exception {
    origin.serve(
        "a.vtt", "WEBVTT".getBytes(UTF_8), "Cache-Control: public, max-age=600, s-maxage=900");
    restrict("{\"networks\":[\"127.0.0.0/8\"]}");
    assertThat(get(origin.at("a.vtt")).headers().allValues("Cache-Control"))
        .containsExactly("private, max-age=600");
    restrict("{\"networks\":[\"192.0.2.0/24\"]}");
    assertThat(get(origin.at("a.vtt"), "X-Forwarded-For", "192.0.2.1").statusCode()).isEqualTo(403);
    assertThat(origin.requests).hasSize(1);
  }

  @Test
  void aProxyOnThisMachineIsNotThisMachine() throws Exception {
    origin.serve("a.vtt", "WEBVTT".getBytes(UTF_8));

    assertThat(get(origin.at("a.vtt")).statusCode()).isEqualTo(200);
    assertThat(get(origin.at("a.vtt"), "X-Forwarded-For", "192.0.2.1").statusCode()).isEqualTo(403);
  }

  @Test
  void aDownloadBreaksOffWhenItsRuleIsWithdrawn() throws Exception {
    var withdrawn = new CompletableFuture<Boolean>();
    origin.on(
        "film",
        exchange -> {
          exchange.sendResponseHeaders(200, 2_000_000);
          exchange.getResponseBody().write(new byte[1_000_000]);
          exchange.getResponseBody().flush();
          withdrawn.join();
          exchange.getResponseBody().write(new byte[1_000_000]);
        });
    var request = HttpRequest.newBuilder(URI.create(origin.at("film"))).build();
    try (InputStream body = CLIENT.send(request, BodyHandlers.ofInputStream()).body()) {
      assertThat(body.readNBytes(1000)).hasSize(1000);
      restrict("{}");
      withdrawn.complete(true);

      assertThatIOException().isThrownBy(body::readAllBytes);
    } finally {
      withdrawn.complete(true);
    }
  }

  @Test
  void whatOneViewersKeyFetchedIsNotServedToAnother() throws Exception {
    origin.on(
        "a.vtt",
        exchange -> {
          if (exchange.getRequestHeaders().containsKey("X-Api-Key")) {
            exchange.getResponseHeaders().set("Last-Modified", "Wed, 01 Jan 2020 08:00:00 GMT");
            exchange.sendResponseHeaders(200, 6);
            exchange.getResponseBody().write("WEBVTT".getBytes(UTF_8));
          } else {
            exchange.sendResponseHeaders(403, -1);
          }
        });

    assertThat(get(origin.at("a.vtt"), "X-Api-Key", "k").body()).isEqualTo("WEBVTT");
    assertThat(get(origin.at("a.vtt")).statusCode()).isEqualTo(403);
  }

  @Test
  void aTokenInAnAddressIsInNoListOrTable() throws Exception {
    origin.serve("a.vtt", "WEBVTT".getBytes(UTF_8));
    get(origin.at("a.vtt?token=s3cret"));

    assertThat(
            get(origin.at("a.vtt?token=s3cret")).headers().firstValue("Cache-Status").orElseThrow())
        .contains("hit");
    assertThat(send("GET", "web-objects?origin=" + origin.name, "").body())
        .contains("\"a.vtt?token=(hidden)\"");
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () -> {
              try (var database = origin.node.database();
                  var sql = database.createStatement();
                  var rows = sql.executeQuery("select concat(json_agg(w)) from web_object w")) {
                rows.next();
                assertThat(rows.getString(1))
                    .contains("a.vtt?token=(hidden)")
                    .doesNotContain("s3cret");
              }
            });
  }

  @Test
  void aRedirectKeepsTheSignature() throws Exception {
    origin.on(
        "talk/old",
        exchange -> {
          exchange.getResponseHeaders().set("Location", "new");
          exchange.sendResponseHeaders(302, -1);
        });
    restrict("{\"signedAddresses\":true}");
    String signed = sign("\"path\":\"talk/old\",\"prefix\":\"talk/\"");
    assertThat(get(signed).headers().firstValue("Location"))
        .contains(URI.create(signed).resolve("new").getPath());
  }

  private void restrict(String rules) throws Exception {
    send("PUT", "origins/" + origin.name + "/access", rules);
  }

  private String sign(String fields) throws Exception {
    return send("POST", "origins/" + origin.name + "/signed-addresses", "{" + fields + "}")
        .json()
        .getString("url");
  }

  private Api.Answer send(String method, String route, String body) throws Exception {
    Api.Answer answer = origin.node.api().send(method, "/api/v1/" + route, body);
    assertThat(answer.status()).as(answer.body()).isBetween(200, 201);
    return answer;
  }

  private static HttpResponse<String> get(String url, String... fields) throws Exception {
    var request = HttpRequest.newBuilder(URI.create(url));
    return CLIENT.send(
        (fields.length == 0 ? request : request.headers(fields)).build(), BodyHandlers.ofString());
  }

  private static String ffmpeg(String words) throws Exception {
    Process process =
        new ProcessBuilder(("timeout -s KILL 60 ffmpeg -v error -nostdin " + words).split(" ", -1))
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor(1, MINUTES) && process.exitValue() == 0).as(output).isTrue();
    return output;
  }
}
