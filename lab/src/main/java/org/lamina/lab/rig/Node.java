package org.lamina.lab.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/** A Lamina node, started as an administrator does, and its API. */
public final class Node {
  /**
   * Where a node lives.
   *
   * @param variables further LAMINA_ variables
   */
  public record Settings(Path home, int rtspPort, int httpPort, Map<String, String> variables) {
    public static Settings onFreePorts(Path home, Map<String, String> variables)
        throws IOException {
      try (var rtsp = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
          var http = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        return new Settings(home, rtsp.getLocalPort(), http.getLocalPort(), variables);
      }
    }
  }

  /** The first start may have to build. */
  private static final Duration START_LIMIT = Duration.ofMinutes(15);

  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();
  private final String password = UUID.randomUUID().toString();
  private final Settings settings;
  private final Child launcher;

  /** Starts {@code lamina run} without waiting. */
  public Node(Checkout checkout, Settings settings, Workspace workspace, String... arguments)
      throws IOException {
    this.settings = settings;
    ProcessBuilder builder =
        new ProcessBuilder(checkout.root().resolve("lamina").toString(), "run");
    builder.command().addAll(List.of(arguments));
    Map<String, String> environment = builder.environment();
    // The caller's own settings could point this node at a database that is in use.
    environment.keySet().removeIf(name -> name.startsWith("LAMINA_"));
    environment.put("LAMINA_DIST", Checkout.dist());
    environment.put("LAMINA_HOME", settings.home().toString());
    environment.put("LAMINA_RTSP_PORT", Integer.toString(settings.rtspPort()));
    environment.put("LAMINA_HTTP_PORT", Integer.toString(settings.httpPort()));
    environment.put("LAMINA_ADMIN_PASSWORD", password);
    environment.putAll(settings.variables());
    launcher = workspace.start("lamina", builder);
  }

  public Settings settings() {
    return settings;
  }

  /** The process that does the work, among the launcher's descendants. */
  public ProcessHandle server() throws IOException {
    return process("run/server.pid");
  }

  /** The embedded database's first process. */
  public ProcessHandle postgres() throws IOException {
    return process("run/postgres.pid");
  }

  private ProcessHandle process(String pidFile) throws IOException {
    Path file = settings.home().resolve(pidFile);
    String pid = Files.readString(file).strip();
    return launcher
        .handle()
        .descendants()
        .filter(process -> Long.toString(process.pid()).equals(pid))
        .findFirst()
        .orElseThrow(() -> new IOException(file + " names no process of this node"));
  }

  /** Of the user {@code admin}. */
  public String password() {
    return password;
  }

  public Child launcher() {
    return launcher;
  }

  /** The address of {@code origin/path} for a player that knows the node as {@code host}. */
  public URI title(String host, String originAndPath) {
    return URI.create("rtsp://" + host + ":" + settings.rtspPort() + "/" + originAndPath);
  }

  public URI web(String path) {
    return URI.create("http://127.0.0.1:" + settings.httpPort() + path);
  }

  /** Waits until titles can be played. */
  public void awaitReady() throws IOException, InterruptedException {
    launcher.await("become ready", START_LIMIT, this::readiness);
  }

  /** Returns once a title is whole in the cache. */
  public void preload(String origin, String path) throws IOException, InterruptedException {
    String route =
        "preloads/"
            + call("POST", "preloads", Map.of("origin", origin, "path", path)).path("id").asText();
    JsonNode preload =
        launcher.await(
            "preload " + path,
            START_LIMIT,
            () ->
                Optional.of(get(route))
                    .filter(order -> order.path("state").asText().matches("done|failed")));
    if (!preload.path("state").asText().equals("done")) {
      throw new IOException("a preload failed: " + preload);
    }
  }

  public JsonNode get(String route) throws IOException, InterruptedException {
    return call("GET", route, Map.of());
  }

  /** Calls a route below /api/v1, and fails unless the node agrees. */
  public JsonNode call(String method, String route, Map<String, ?> fields)
      throws IOException, InterruptedException {
    String credentials = Base64.getEncoder().encodeToString(("admin:" + password).getBytes(UTF_8));
    HttpResponse<String> answer =
        send(
            request("/api/v1/" + route)
                .header("Authorization", "Basic " + credentials)
                .header("Content-Type", "application/json")
                .method(
                    method,
                    fields.isEmpty()
                        ? HttpRequest.BodyPublishers.noBody()
                        : HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(fields))));
    if (answer.statusCode() / 100 != 2) {
      throw new IOException(
          method + " " + route + " was answered " + answer.statusCode() + ": " + answer.body());
    }
    return JSON.readTree(answer.body());
  }

  private Optional<HttpResponse<String>> readiness() throws InterruptedException {
    try {
      return Optional.of(send(request("/health/ready")))
          .filter(answer -> answer.statusCode() == 200);
    } catch (IOException notListeningYet) {
      return Optional.empty();
    }
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(web(path)).timeout(Duration.ofSeconds(30));
  }

  private HttpResponse<String> send(HttpRequest.Builder request)
      throws IOException, InterruptedException {
    return http.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }
}
