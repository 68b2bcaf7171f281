package org.lamina.lab.bench;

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
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/** A Lamina node with default settings, a new home and free ports. */
final class Node {
  private static final String ORIGIN = "bench";

  /** The first start may have to build. */
  private static final Duration START_LIMIT = Duration.ofMinutes(15);

  /** A file also holds MP4's own tables, which are not cached. */
  private static final double CACHED_SHARE = 0.95;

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

  Node(Path checkout, Origin origin, Workspace workspace) throws IOException {
    home = workspace.folder().resolve("home");
    try (ServerSocket rtsp = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        ServerSocket web = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      rtspPort = rtsp.getLocalPort();
      httpPort = web.getLocalPort();
    }
    ProcessBuilder builder =
        new ProcessBuilder(
            checkout.resolve("lamina").toString(),
            "run",
            "--origin",
            ORIGIN + "=rtsp://" + origin.base().getAuthority());
    Map<String, String> environment = builder.environment();
    // The caller's own settings could point this node at a database that is in use.
    environment.keySet().removeIf(name -> name.startsWith("LAMINA_"));
    environment.put("LAMINA_HOME", home.toString());
    environment.put("LAMINA_RTSP_PORT", Integer.toString(rtspPort));
    environment.put("LAMINA_HTTP_PORT", Integer.toString(httpPort));
    environment.put("LAMINA_ADMIN_PASSWORD", password);
    launcher = workspace.start("lamina", builder);
  }

  URI base() {
    return URI.create("rtsp://127.0.0.1:" + rtspPort + "/" + ORIGIN + "/");
  }

  /** Waits until titles can be played, and returns the processes that do the work. */
  Sender awaitReady() throws IOException, InterruptedException {
    launcher.await("become ready", START_LIMIT, this::readiness);
    Path postmaster;
    try (Stream<Path> found =
        Files.find(
            home.resolve("database"), 2, (file, attributes) -> file.endsWith("postmaster.pid"))) {
      postmaster =
          found
              .findFirst()
              .orElseThrow(() -> new IOException("the node's database has no postmaster.pid"));
    }
    return new Sender(
        "Lamina", base(), adopt(home.resolve("run/server.pid")), Optional.of(adopt(postmaster)));
  }

  void awaitCached(Titles titles) throws IOException, InterruptedException {
    launcher.await(
        "list every title as cached", Duration.ofSeconds(30), () -> listingOfAll(titles));
  }

  void stop() throws InterruptedException {
    launcher.stop();
  }

  private Optional<HttpResponse<String>> readiness() throws InterruptedException {
    try {
      return Optional.of(send(request("/health/ready")))
          .filter(answer -> answer.statusCode() == 200);
    } catch (IOException notListeningYet) {
      return Optional.empty();
    }
  }

  private Optional<JsonNode> listingOfAll(Titles titles) throws IOException, InterruptedException {
    String credentials = Base64.getEncoder().encodeToString(("admin:" + password).getBytes(UTF_8));
    HttpResponse<String> answer =
        send(
            request("/api/v1/titles?origin=" + ORIGIN)
                .header("Authorization", "Basic " + credentials));
    if (answer.statusCode() != 200) {
      throw new IOException(
          "the list of titles was answered " + answer.statusCode() + ": " + answer.body());
    }
    JsonNode listing = new ObjectMapper().readTree(answer.body());
    Map<String, Long> cachedBytes = new HashMap<>();
    for (JsonNode item : listing.path("items")) {
      String path = item.path("path").asText();
      cachedBytes.put(path.substring(path.lastIndexOf('/') + 1), item.path("cachedBytes").asLong());
    }
    for (Path file : titles.files()) {
      if (cachedBytes.getOrDefault(file.getFileName().toString(), 0L)
          < CACHED_SHARE * Files.size(file)) {
        return Optional.empty();
      }
    }
    return Optional.of(listing);
  }

  private ProcessHandle adopt(Path pidFile) throws IOException {
    ProcessHandle process =
        Files.readString(pidFile)
            .lines()
            .findFirst()
            .map(String::strip)
            .filter(line -> line.matches("\\d{1,9}"))
            .flatMap(line -> ProcessHandle.of(Long.parseLong(line)))
            .orElseThrow(() -> new IOException(pidFile + " names no running process"));
    launcher.adopt(process);
    return process;
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + httpPort + path))
        .timeout(Duration.ofSeconds(30));
  }

  private HttpResponse<String> send(HttpRequest.Builder request)
      throws IOException, InterruptedException {
    return http.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }
}
