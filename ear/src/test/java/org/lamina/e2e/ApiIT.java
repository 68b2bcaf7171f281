package org.lamina.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.Json;
import jakarta.json.JsonObject;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.Base64;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.e2e.Api.Answer;

/** The REST API's routes, its login and its errors. */
class ApiIT {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final String ADMIN = "admin:" + Node.PASSWORD;

  private static Node node;
  private static Api api;

  @BeforeAll
  static void start() throws IOException {
    node = Node.shared();
    api = node.api();
  }

  @Test
  void anOriginIsRegisteredReplacedAndRemovedAndItsPasswordNeverShows() throws Exception {
    String path = "/api/v1/origins/api.one";
    Answer created = api.send("PUT", path, "{\"url\": \"rtsp://u%40x:s3cret@127.0.0.1:9/v/\"}");
    assertThat(created.status()).isEqualTo(201);
    assertThat(created.json())
        .isEqualTo(api.get(path).json())
        .isEqualTo(
            json(
                """
                {"name": "api.one", "url": "rtsp://127.0.0.1:9/v", "username": "u@x",
                 "transport": "tcp", "lookAheadSeconds": 2.0}
                """));
    assertThat(
            api.get("/api/v1/origins").json().getJsonArray("items").getValuesAs(JsonObject.class))
        .map(
            listed ->
                Json.createObjectBuilder(listed)
                    .remove("state")
                    .remove("downSince")
                    .remove("downCause")
                    .build())
        .contains(created.json());

    String replacement =
        """
        {"name": "api.one", "url": "rtsp://127.0.0.1:9", "transport": "udp", "maxSessions": 2,
         "lookAheadSeconds": 2.0}
        """;
    assertThat(api.send("PUT", path, replacement).status()).isEqualTo(200);
    assertThat(api.get(path).json()).isEqualTo(json(replacement));

    assertThat(api.send("DELETE", path, "").status()).isEqualTo(204);
    assertThat(api.get(path).status()).isEqualTo(404);
    assertThat(node.log()).doesNotContain("s3cret");
  }

  @Test
  void aPatchOfThePolicyIsRecordedWhollyOrNotAtAll() throws Exception {
    String path = "/api/v1/policy";
    JsonObject before = api.get(path).json();
    try {
      Answer changed = api.send("PATCH", path, "{\"prefetchBlocks\": 7}");
      assertThat(changed.json().getInt("prefetchBlocks")).isEqualTo(7);
      assertThat(changed.json().get("cacheBytes")).isEqualTo(before.get("cacheBytes"));
      assertThat(api.send("PATCH", path, "{\"prefetchBlocks\": 8, \"cacheBytes\": 1}").status())
          .isEqualTo(400);
      assertThat(api.get(path).json()).isEqualTo(changed.json());
      try (var database = node.database();
          var sql = database.createStatement();
          var row = sql.executeQuery("select value from policy where name = 'prefetchBlocks'")) {
        assertThat(row.next()).isTrue();
        assertThat(row.getString(1)).isEqualTo("7");
      }

      String reset = "{\"prefetchBlocks\": null}";
      var merged = send(ADMIN, "PATCH", path, "application/merge-patch+json", reset);
      assertThat(json(merged.body()).getInt("prefetchBlocks")).isEqualTo(5);
    } finally {
      api.send("PATCH", path, before.toString());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          GET    | v1/nothing           | application/json | ''                  | 404 | nothing at this address
          GET    | v2/policy            | application/json | ''                  | 404 | nothing at this address
          DELETE | v1/origins/absent    | application/json | ''                  | 404 | No origin
          GET    | v1/titles/7          | application/json | ''                  | 404 | No title
          DELETE | v1/titles/0-0-0-0-0/cache | application/json | ''             | 404 | No title
          POST   | v1/policy            | application/json | {}                  | 405 | method
          PATCH  | v1/policy            | application/x-www-form-urlencoded | {} | 415 | application/json
          PATCH  | v1/policy            | application/json | {"cacheBytes":      | 400 | not valid JSON
          PATCH  | v1/policy            | application/json | {"cacheBytes": "1"} | 400 | cacheBytes must be a whole
          PATCH  | v1/policy            | application/json | {"größe": 1}        | 400 | "größe" is not a field
          PUT    | v1/origins/_a        | application/json | {"url": "rtsp://h"} | 400 | name must be
          PUT    | v1/origins/a         | application/json | {"url": "ftp://h"}  | 400 | url must start
          GET    | v1/titles?limit=many | application/json | ''                  | 400 | limit must be
          GET    | v1/titles?offset=-1  | application/json | ''                  | 400 | offset must be
          PUT    | v1/titles/0-0-0-0-0/pin | application/json | ''               | 404 | No title
          DELETE | v1/titles/0-0-0-0-0/pin | application/json | ''               | 404 | No title
          GET    | v1/preloads/7        | application/json | ''                  | 404 | No preload
          DELETE | v1/preloads/0-0-0-0-0 | application/json | ''                 | 404 | No preload
          GET    | v1/preloads?limit=0  | application/json | ''                  | 400 | limit must be
          POST   | v1/preloads          | application/json | {"path": "a"}       | 400 | origin is required
          POST   | v1/preloads          | application/json | {"title": "a"}      | 400 | "title" is not a field
          POST   | v1/preloads | application/json | {"origin": "absent", "path": "a"}             | 404 | absent is not registered
          POST   | v1/preloads | application/json | {"origin": "o", "path": "/a"}                 | 400 | path must be
          POST   | v1/preloads | application/json | {"origin": "o", "path": "\\ud800"}            | 400 | valid Unicode
          POST   | v1/preloads | application/json | {"origin": "o", "path": "a", "seconds": 0}    | 400 | seconds must be
          POST   | v1/preloads | application/json | {"origin": "o", "path": "a", "when": "later"} | 400 | when must be
          POST   | v1/preloads | application/json | {"origin": "o", "path": "a", "pin": "yes"}    | 400 | pin must be
          GET    | v1/reports/history.csv?since=2025-01-31 | application/json | '' | 400 | since must be
          """)
  void everyErrorIsAProblemThatNamesItsCause(
      String method, String path, String type, String body, int status, String cause)
      throws Exception {
    assertProblem(send(ADMIN, method, "/api/" + path, type, body), status, cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "admin", "admin:", "admin:wrong", "root:" + Node.PASSWORD})
  void aWrongLoginIsChallenged(String login) throws Exception {
    var answer = send(login, "GET", "/api/v1/origins", "application/json", "");
    assertProblem(answer, 401, "HTTP Basic");
    assertThat(answer.headers().firstValue("WWW-Authenticate").orElseThrow()).startsWith("Basic ");
  }

  @ParameterizedTest
  @CsvSource({
    "/health/ready, 200",
    "/login.xhtml, 200",
    "/, 302",
    "/index.xhtml, 302",
    "/metrics, 401",
    "/openapi, 401",
    "/api/v1/titles, 401",
    "/api/v1/viewings, 401",
    "/api/v1/preloads, 401",
    "/api/v1/reports/history.csv, 401",
    "/api/v1/policy, 401"
  })
  void onlyHealthAndTheLoginPageAreOpen(String path, int status) throws Exception {
    assertThat(new Api(node.httpPort(), null).get(path).status()).isEqualTo(status);
  }

  @Test
  void basicOpensNeitherTheConsoleNorASession() throws Exception {
    assertThat(api.get("/").status()).isEqualTo(302);
    var answer = send(ADMIN, "GET", "/api/v1/policy", "application/json", "");
    assertThat(answer.statusCode()).isEqualTo(200);
    assertThat(answer.headers().allValues("Set-Cookie")).isEmpty();
  }

  private static void assertProblem(HttpResponse<String> answer, int status, String cause) {
    assertThat(answer.statusCode()).isEqualTo(status);
    assertThat(answer.headers().firstValue("Content-Type")).hasValue("application/problem+json");
    assertThat(answer.headers().map().toString()).doesNotContain("Payara");
    assertThat(json(answer.body()).getInt("status")).isEqualTo(status);
    assertThat(json(answer.body()).getString("detail")).contains(cause);
  }

  private static HttpResponse<String> send(
      String login, String method, String path, String type, String body) throws Exception {
    var request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + node.httpPort() + path))
            .header(
                "Authorization",
                "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)))
            .header("Content-Type", type)
            .method(method, BodyPublishers.ofString(body));
    return CLIENT.send(request.build(), BodyHandlers.ofString());
  }

  private static JsonObject json(String text) {
    return new Answer(200, text).json();
  }
}
