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
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/** A Lamina node, started as an administrator does, and its API. */
public final class Node {
  /** Long, because {@code lamina run} may have to build the product first. */
  private static final Duration START_LIMIT = Duration.ofMinutes(15);

  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();
  private final String password = UUID.randomUUID().toString();
  private final Path home;
  private final int rtspPort;
  private final int httpPort;
  private final Child launcher;

  /** Starts {@code lamina run} without waiting, with further LAMINA_ variables. */
  public Node(
      Path home, int rtspPort, int httpPort, Map<String, String> variables, Workspace workspace)
      throws IOException {
    this.home = home;
    this.rtspPort = rtspPort;
    this.httpPort = httpPort;
    var builder = new ProcessBuilder(Checkout.root().resolve("lamina").toString(), "run");
    Map<String, String> environment = builder.environment();
    // The caller's own settings could point this node at a database that is in use.
    environment.keySet().removeIf(name -> name.startsWith("LAMINA_"));
    environment.put("LAMINA_DIST", Checkout.dist());
    environment.put("LAMINA_HOME", home.toString());
    environment.put("LAMINA_RTSP_PORT", Integer.toString(rtspPort));
    environment.put("LAMINA_HTTP_PORT", Integer.toString(httpPort));
    environment.put("LAMINA_ADMIN_PASSWORD", password);
    environment.putAll(variables);
    launcher = workspace.start("lamina", builder);
  }

  /** Starts a node in the workspace's home and on free ports, and waits until it is ready. */
  public static Node start(Workspace workspace, Map<String, String> variables)
      throws IOException, InterruptedException {
    int rtspPort;
    int httpPort;
    try (var rtsp = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        var http = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      rtspPort = rtsp.getLocalPort();
      httpPort = http.getLocalPort();
    }
    var node = new Node(workspace.home(), rtspPort, httpPort, variables, workspace);
    node.awaitReady();
    return node;
  }

  public Path home() {
    return home;
  }

  public int rtspPort() {
    return rtspPort;
  }

  /** Payara's process, among the launcher's descendants. */
  public ProcessHandle server() throws IOException {
    return process("run/server.pid");
  }

  /** The embedded database's first process. */
  public ProcessHandle postgres() throws IOException {
    return process("run/postgres.pid");
  }

  private ProcessHandle process(String pidFile) throws IOException {
    Path file = home.resolve(pidFile);
    String pid = Files.readString(file).strip();
    return launcher
        .handle()
        .descendants()
        .filter(process -> Long.toString(process.pid()).equals(pid))
        .findFirst()
        .orElseThrow(() -> new IOException(file + " names no process of this node"));
  }

  /** The password of the user {@code admin}. */
  public String password() {
    return password;
  }

  /** The Authorization header of {@code admin}. */
  public String authorization() {
    return "Basic " + Base64.getEncoder().encodeToString(("admin:" + password).getBytes(UTF_8));
  }

  public Child launcher() {
    return launcher;
  }

  /** The address of {@code origin/path} for a player that knows the node as {@code host}. */
  public URI title(String host, String originAndPath) {
    return URI.create("rtsp://" + host + ":" + rtspPort + "/" + originAndPath);
  }

  public URI web(String path) {
    return URI.create("http://127.0.0.1:" + httpPort + path);
  }

  /** Waits until titles can be played. */
  public void awaitReady() throws IOException, InterruptedException {
    launcher.await("become ready", START_LIMIT, this::readiness);
  }

  /** Returns once a title is whole in the cache. */
  public void preload(String origin, String path) throws IOException, InterruptedException {
    String route = "preloads/" + orderPreload(origin, path);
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

  /** Returns the preload's id. */
  public String orderPreload(String origin, String path) throws IOException, InterruptedException {
    return call("POST", "preloads", Map.of("origin", origin, "path", path)).path("id").asText();
  }

  public JsonNode get(String route) throws IOException, InterruptedException {
    return call("GET", route, Map.of());
  }

  /** Calls a route below /api/v1, and fails unless the status is 2xx. */
  public JsonNode call(String method, String route, Map<String, ?> fields)
      throws IOException, InterruptedException {

    HttpResponse<String> answer =
        send(
            request("/api/v1/" + route)
                .header("Authorization", authorization())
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
