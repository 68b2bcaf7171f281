package org.lamina.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.adapter.api.TrustedIssuers;
import org.lamina.e2e.video.Ffmpeg;

/**
 * The first start on a home that the release 647e1f6 has written. Its origins and its peer are
 * down, so all that plays comes from its cache.
 */
class UpgradeIT {
  private static final List<String> TABLES =
      List.of(
          "origin",
          "origin_access",
          "viewer_account",
          "peer",
          "local_user",
          "policy",
          "policy_change",
          "pin",
          "title",
          "block",
          "web_object",
          "viewing",
          "stretch",
          "admin_change",
          "refusal");
  private static final int HTTPS_PORT = Node.freePort();

  private static Node node;
  private static Api api;
  private static Map<String, List<String>> released;
  private static List<String> lostRows;

  @BeforeAll
  static void upgrade(@TempDir Path scratch) throws Exception {
    node = new Node().env("LAMINA_ADMIN_PASSWORD", "").env("LAMINA_HTTPS_PORT", "" + HTTPS_PORT);
    released = ReleasedHome.rebuild(node.home(), scratch, TABLES);
    api = new Api(node.httpPort(), Files.readString(secret("admin-password")).strip());
    node.start();
    // Before any test has played a title, and so changed its rows.
    lostRows = lostRows();
  }

  @AfterAll
  static void stop() {
    node.close();
  }

  @Test
  void everyRowKeepsEveryValue() {
    assertThat(released).allSatisfy((table, rows) -> assertThat(rows).as(table).isNotEmpty());
    assertThat(lostRows).isEmpty();
    assertThat(node.log()).doesNotContain(" SEVERE ");
  }

  @Test
  void originsPeersAndThePolicyAreAsTheyWere() throws Exception {
    assertThat(items("origins").stream().map(origin -> origin.getString("name")))
        .containsExactlyInAnyOrder("login", "plain", "ruled", "shut", "site");
    assertThat(get("origins/login").getString("username")).isEqualTo("reader");
    assertThat(get("origins/plain").getInt("bitsPerSecond")).isEqualTo(8_000_000);
    assertThat(get("peers/lyon").getString("url")).isEqualTo("rtsp://127.0.0.4:9");
    assertThat(get("policy").getInt("cacheBytes")).isEqualTo(50_000_000);
  }

  @Test
  void whatWasOpenWithNoLoginStaysOpenAndRulesNameThePeers() throws Exception {
    for (String origin : List.of("plain", "site", "library")) {
      assertThat(get("origins/" + origin + "/access").getBoolean("open")).as(origin).isTrue();
    }
    assertThat(get("origins/login/access").getBoolean("open")).isFalse();
    JsonObject ruled = get("origins/ruled/access");
    assertThat(texts(ruled, "networks")).containsExactly("10.1.0.0/16");
    assertThat(texts(ruled, "accounts")).containsExactly("ann");
    assertThat(texts(ruled, "peers")).containsExactly("lyon");
    assertThat(ruled.getBoolean("signedAddresses")).isTrue();
    assertThat(texts(get("origins/shut/access"), "peers")).isEmpty();
  }

  @Test
  void theStartSaysWhatWasClosedAndHowToOpenIt() {
    String[] words = {"--allow login=", "rules of shut", "LAMINA_TRUSTED_PROXIES", "upgrade lyon"};
    assertThat(node.output()).contains(words).doesNotContain("Password ");
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> assertThat(node.log()).contains(words));
  }

  @Test
  void usersLogInAsBeforeAndOverHttpsWithTheNodesOwnCertificate() throws Exception {
    assertThat(get("account").getString("source")).isEqualTo("built-in");
    String login = Base64.getEncoder().encodeToString("ada:a long pass phrase".getBytes(UTF_8));
    HttpResponse<String> answer =
        HttpClient.newBuilder()
            .sslContext(TrustedIssuers.context(secret("own-certificate.pem")))
            .build()
            .send(
                HttpRequest.newBuilder(
                        URI.create("https://127.0.0.1:" + HTTPS_PORT + "/api/v1/account"))
                    .header("Authorization", "Basic " + login)
                    .build(),
                HttpResponse.BodyHandlers.ofString());
    assertThat(answer.body()).contains("\"ada\"", "auditor");
  }

  @Test
  void theSamePasswordForAViewerAccountIsNoChange() throws Exception {
    String body = "{\"password\": \"only-for-video\"}";
    assertThat(api.send("PUT", "/api/v1/viewer-accounts/ann", body).status()).isEqualTo(200);
    assertThat(items("reports/admin-audit?action=viewer-account.put")).hasSize(1);
  }

  @Test
  void cachedTitlesAndWebObjectsAreServedAndPinsHold() throws Exception {
    assertThat(
            items("titles").stream()
                .filter(title -> title.getBoolean("pinned"))
                .map(title -> title.getString("origin")))
        .containsExactlyInAnyOrder("plain", "login");
    assertThat(items("preloads").stream().map(preload -> preload.getString("state")))
        .containsExactly("done", "done");
    List<String> pictures =
        Ffmpeg.read(List.of("-i", node.home().resolve("library/clip.mp4").toString())).pictures();
    assertThat(pictures).hasSize(40);
    String ruled = node.rtspUrl("ruled", "clip.mp4");
    for (String url :
        List.of(
            node.rtspUrl("plain", "Gr%C3%BC%C3%9Fe.mp4"),
            node.rtspUrl("login", "clip.mp4"),
            node.rtspUrl("library", "clip.mp4"),
            ruled.replace("://", "://ann:only-for-video@"))) {
      assertThat(Ffmpeg.play(url, "tcp").pictures()).as(url).isEqualTo(pictures);
    }
    assertThatThrownBy(() -> Ffmpeg.play(ruled, "tcp")).hasMessageContaining("401");
    assertThat(new Api(node.httpPort(), null).get("/web/site/notes.txt").body())
        .isEqualTo("the notes");
  }

  @Test
  void theReportsHaveTheReleasesRecords() throws Exception {
    assertThat(api.get("/api/v1/reports/viewings?account=ann").body()).contains("clip.mp4");
    assertThat(api.get("/api/v1/reports/admin-audit").body())
        .contains("origin.put", "user.put", "lyon");
    assertThat(api.get("/api/v1/reports/refused-attempts").body()).contains("\"ada\"");
  }

  private static List<String> lostRows() throws Exception {
    List<String> lost = new ArrayList<>();
    try (var database = node.database()) {
      for (var table : released.entrySet()) {
        String query = "select from " + table.getKey() + " r where to_jsonb(r) @> ?::jsonb";
        try (var sql = database.prepareStatement(query)) {
          for (String row : table.getValue()) {
            sql.setString(1, row);
            if (!sql.executeQuery().next()) {
              lost.add(table.getKey() + " " + row);
            }
          }
        }
      }
    }
    return lost;
  }

  private static Path secret(String name) {
    return node.home().resolve("secrets").resolve(name);
  }

  private static JsonObject get(String route) throws Exception {
    Api.Answer answer = api.get("/api/v1/" + route);
    assertThat(answer.status()).as(answer.body()).isEqualTo(200);
    return answer.json();
  }

  private static List<JsonObject> items(String route) throws Exception {
    return get(route).getJsonArray("items").getValuesAs(JsonObject.class);
  }

  private static List<String> texts(JsonObject object, String field) {
    return object.getJsonArray(field).getValuesAs(JsonString::getString);
  }
}
