package org.lamina.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.Json;
import jakarta.json.JsonObject;
import java.io.IOException;
import java.io.StringReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.Base64;

/**
 * HTTP requests to a loopback port as the user {@code admin}. A path starts with a slash, and a
 * route is what follows {@code /api/v1/}.
 *
 * @param password null to send no login
 */
public record Api(int port, String password) {
  private static final String ROUTES = "/api/v1/";
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** An answer of any status. */
  public record Answer(int status, String body) {
    public JsonObject json() {
      try (var reader = Json.createReader(new StringReader(body))) {
        return reader.readObject();
      }
    }
  }

  public Answer get(String path) throws IOException, InterruptedException {
    return send("GET", path, "");
  }

  public Answer send(String method, String path, String json)
      throws IOException, InterruptedException {
    var request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
            .timeout(Duration.ofMinutes(2))
            .header("X-Requested-By", "test")
            .method(method, BodyPublishers.ofString(json));
    if (!json.isEmpty()) {
      request.header("Content-Type", "application/json");
    }
    if (password != null) {
      byte[] login = ("admin:" + password).getBytes(UTF_8);
      request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(login));
    }
    var response = CLIENT.send(request.build(), BodyHandlers.ofString());
    return new Answer(response.statusCode(), response.body());
  }

  public JsonObject read(String route) throws IOException, InterruptedException {
    return get(ROUTES + route).json();
  }

  /** Fails unless the node takes it. */
  public void put(String route, String json) throws IOException, InterruptedException {
    Answer answer = send("PUT", ROUTES + route, json);
    assertThat(answer.status()).as("PUT %s: %s", route, answer.body()).isBetween(200, 201);
  }

  /** Deletes those that exist. */
  public void delete(String... routes) throws IOException, InterruptedException {
    for (String route : routes) {
      send("DELETE", ROUTES + route, "");
    }
  }

  public void putOrigin(String name, String url) throws IOException, InterruptedException {
    put("origins/" + name, Json.createObjectBuilder().add("url", url).build().toString());
  }

  /** Waits until the title is whole, also in the tables, and returns its id. */
  public String preload(String origin, String path) throws IOException, InterruptedException {
    String order =
        Json.createObjectBuilder().add("origin", origin).add("path", path).build().toString();
    String id = send("POST", ROUTES + "preloads", order).json().getString("id");
    Browser.soon().until(() -> read("preloads/" + id).getString("state").equals("done"));
    String bytes = "\"cachedBytes\":" + read("titles/" + id).get("cachedBytes");
    Browser.soon().until(() -> read("catalog?origin=" + origin).toString().contains(bytes));
    return id;
  }
}
