package org.lamina.e2e;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.e2e.Api.Answer;

/** Lists of titles to preload, through the API. */
class PreloadListIT {
  private static final String LISTS = "/api/v1/preloads/lists";

  private static Api api;

  @BeforeAll
  static void start() throws Exception {
    api = Node.shared().api();
  }

  @Test
  void goodRowsAreOrderedPastBadOnesAndPastASilentOrigin(@TempDir Path clips) throws Exception {
    try (var origin = new ClipOrigin(clips, 2, "160x90");
        var silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      api.putOrigin("listed", origin.url());
      api.putOrigin("silent", "rtsp://127.0.0.1:" + silent.getLocalPort());
      String sheet =
          "\ufeffAutumn;;\r\n;;\r\nPath;Origin;Seconds\r\n"
              + "missing.mp4;listed;\r\nclip.mp4;nowhere;\r\nclip.mp4;listed;1,5\r\n"
              + IntStream.range(0, 2000)
                  .mapToObj(i -> i + ".mp4;silent;\r\n")
                  .collect(Collectors.joining());
      Answer accepted = post(sheet.getBytes(UTF_16LE), "text/csv");
      assertThat(accepted.status()).isEqualTo(202);
      assertThat(accepted.json().getInt("rows")).isEqualTo(2003);
      String list = LISTS + "/" + accepted.json().getInt("id");

      soon().until(() -> api.get(list).json().getInt("ordered") == 1);
      JsonObject result = api.get(list).json();
      assertThat(result.getString("state")).isEqualTo("ordering");
      assertThat(result.getJsonArray("errors").getValuesAs(JsonObject.class))
          .extracting(error -> error.getInt("row") + " " + error.getString("title", "-"))
          .startsWith("4 listed/missing.mp4", "5 -");
      assertThat(preloads())
          .singleElement()
          .satisfies(preload -> assertThat(preload.get("seconds")).hasToString("1.5"));

      assertThat(api.send("DELETE", list, "").status()).isEqualTo(204);
      soon().until(() -> api.get(list).json().getString("state").equals("withdrawn"));
      assertThat(preloads()).isEmpty();
    } finally {
      api.send("DELETE", "/api/v1/origins/listed", "");
      api.send("DELETE", "/api/v1/origins/silent", "");
    }
  }

  @Test
  void aRowThatIsSettledKeepsNoToken(@TempDir Path clips) throws Exception {
    try (var origin = new ClipOrigin(clips, 2, "160x90");
        var sql = new AuditSql(Node.shared().database())) {
      api.put("origins/ticketed", "{\"url\":\"" + origin.url() + "\",\"tokenParameters\":\"no\"}");
      String sheet =
          "origin,path,seconds\nticketed,clip.mp4?no=s3c,\nticketed,missing.mp4?no=s3c,\nticketed,a.mp4?no=s3c,many\n";
      Answer accepted = post(sheet.getBytes(UTF_8), "text/csv");
      String list = LISTS + "/" + accepted.json().getInt("id");
      soon().until(() -> api.get(list).json().getInt("waiting") == 0);

      assertThat(accepted.body() + api.get(list).body())
          .contains("ticketed/missing.mp4")
          .doesNotContain("s3c");
      assertThat(sql.column("select path from preload_list_row where origin = 'ticketed'"))
          .contains("clip.mp4", "missing.mp4")
          .noneMatch(path -> path.contains("s3c"));
    } finally {
      api.delete("origins/ticketed");
    }
  }

  @Test
  void whatIsNoListIsRefusedWithItsCause() throws Exception {
    Answer workbook = post("PK\3\4".getBytes(UTF_8), "text/csv");
    assertThat(workbook.status()).isEqualTo(400);
    assertThat(workbook.json().getString("detail")).contains(".xlsx", "CSV");
    assertThat(post("a/b".getBytes(UTF_8), "text/plain").status()).isEqualTo(415);
    assertThat(api.get(LISTS + "/none").status()).isEqualTo(404);
  }

  private static List<JsonObject> preloads() throws Exception {
    return api
        .get("/api/v1/preloads?limit=1000")
        .json()
        .getJsonArray("items")
        .getValuesAs(JsonObject.class)
        .stream()
        .filter(preload -> preload.getString("origin").equals("listed"))
        .toList();
  }

  private static Answer post(byte[] body, String type) throws Exception {
    String login = Base64.getEncoder().encodeToString(("admin:" + api.password()).getBytes(UTF_8));
    var request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + api.port() + LISTS))
            .version(HttpClient.Version.HTTP_1_1)
            .header("Authorization", "Basic " + login)
            .header("X-Requested-By", "test")
            .header("Content-Type", type)
            .POST(BodyPublishers.ofByteArray(body));
    var response = HttpClient.newHttpClient().send(request.build(), BodyHandlers.ofString());
    return new Answer(response.statusCode(), response.body());
  }

  private static ConditionFactory soon() {
    return await().atMost(Duration.ofMinutes(1));
  }
}
