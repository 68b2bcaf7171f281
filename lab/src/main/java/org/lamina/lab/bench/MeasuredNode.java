package org.lamina.lab.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.lamina.lab.rig.Checkout;
import org.lamina.lab.rig.Child;
import org.lamina.lab.rig.Node;
import org.lamina.lab.rig.Origin;
import org.lamina.lab.rig.Workspace;

/** A Lamina node with default settings, a new home and free ports. */
final class MeasuredNode {
  private static final String ORIGIN = "bench";

  /** A file also holds MP4's own tables, which are not cached. */
  private static final double CACHED_SHARE = 0.95;

  private final Path home;
  private final Node node;
  private final Child launcher;

  MeasuredNode(Checkout checkout, Origin origin, Workspace workspace) throws IOException {
    home = workspace.folder().resolve("home");
    Node.Settings settings;
    try (ServerSocket rtsp = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        ServerSocket web = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      settings = new Node.Settings(home, rtsp.getLocalPort(), web.getLocalPort(), Map.of());
    }
    node =
        new Node(
            checkout,
            settings,
            workspace,
            "--origin",
            ORIGIN + "=rtsp://" + origin.base().getAuthority());
    launcher = node.launcher();
  }

  URI base() {
    return node.title("127.0.0.1", ORIGIN + "/");
  }

  /** Waits until titles can be played, and returns the processes that do the work. */
  Sender awaitReady() throws IOException, InterruptedException {
    node.awaitReady();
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

  private Optional<JsonNode> listingOfAll(Titles titles) throws IOException, InterruptedException {
    JsonNode listing = node.get("titles?origin=" + ORIGIN);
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
}
