package org.lamina.lab.bench;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lamina.lab.rig.Node;
import org.lamina.lab.rig.NodeDatabase;
import org.lamina.lab.rig.OriginProcess;

/** A Lamina node with the default policy, a new home, free ports, and the titles in its cache. */
final class MeasuredNode {
  /** Warm titles are for every experiment. Spare ones stay unwatched until one needs them cold. */
  static final int WARM = 40;

  private static final int SPARE = 10;
  private static final int MOST_BUSY_SECONDS = 120;
  private static final double QUIET_SHARE = 0.1;
  private static final String ORIGIN = "bench";

  private final Node node;
  private final Pauses pauses;
  private int origins;

  /** With the warm and the spare titles. */
  MeasuredNode(Bench bench, String javaOptions) throws IOException, InterruptedException {
    this(bench, javaOptions, WARM + SPARE);
  }

  /** Returns once the titles are cached and their origin has gone, so every viewing is a hit. */
  MeasuredNode(Bench bench, String javaOptions, int titles)
      throws IOException, InterruptedException {
    System.err.println("Starting a node, and filling its cache");

    pauses = new Pauses(bench.workspace().folder().resolve("safepoints.log"));
    var options =
        Map.of(
            "LAMINA_JAVA_OPTS",
            pauses.javaOption() + " " + javaOptions,
            "LAMINA_UDP_OFFLOAD",
            Boolean.toString(bench.offload()));
    node = Node.start(bench.workspace(), options);
    OriginProcess origin = bench.bare();
    node.call("PUT", "origins/" + ORIGIN, Map.of("url", origin.base() + "fast"));
    for (int title = 0; title < titles; title++) {
      node.preload(ORIGIN, BenchTitles.name(title));
    }
    origin.process().stop();
  }

  Sender sender() throws IOException {
    return sender("Lamina", warmTitles());
  }

  Sender sender(String name, List<URI> titles) throws IOException {
    return new Sender(
        name, titles, node.server(), Optional.of(node.postgres()), Optional.of(pauses));
  }

  /** The multivariant playlists of the first titles. */
  List<URI> hlsTitles(int count) {
    return BenchTitles.at(node.web("/hls/" + ORIGIN + "/"), 0, count).stream()
        .map(title -> URI.create(title + "/index.m3u8"))
        .toList();
  }

  /** Adds a web origin, with half of the disk for its objects, and returns where they are. */
  URI registerWeb(URI server) throws IOException, InterruptedException {
    node.call("PATCH", "policy", Map.of("webDiskPercent", 50));
    return node.web("/web" + register(server).getPath());
  }

  List<URI> warmTitles() {
    return BenchTitles.at(base(ORIGIN), 0, WARM);
  }

  List<URI> spareTitles() {
    return BenchTitles.at(base(ORIGIN), WARM, WARM + SPARE);
  }

  List<Path> spareFolders() throws IOException {
    String editions =
        "select left(edition::text, 2) || '/' || edition, 0 from title where origin = '%s' and substring(path from '\\d+')::int >= %d";
    return NodeDatabase.numbers(node.home(), editions.formatted(ORIGIN, WARM)).keySet().stream()
        .map(node.home().resolve("cache")::resolve)
        .toList();
  }

  /** Adds an origin, and returns where its titles are. */
  URI register(URI server) throws IOException, InterruptedException {
    String name = "origin-" + ++origins;
    node.call("PUT", "origins/" + name, Map.of("url", server.toString()));
    return base(name);
  }

  /** How many titles below an address of {@link #register} have a block on disk. */
  long titlesStoredOf(URI base) throws IOException {
    return NodeDatabase.numbers(
            node.home(),
            "select '/' || origin || '/', count(distinct path) from segment group by origin")
        .getOrDefault(base.getPath(), 0L);
  }

  long bytesReadFromDisk() throws IOException {
    return Files.readAllLines(Path.of("/proc/" + server().pid() + "/io")).stream()
        .filter(line -> line.startsWith("read_bytes: "))
        .mapToLong(line -> Long.parseLong(line.substring(line.indexOf(' ') + 1)))
        .sum();
  }

  Pauses pauses() {
    return pauses;
  }

  ProcessHandle server() throws IOException {
    return node.server();
  }

  /** The ancestor of all its other processes. */
  ProcessHandle launcher() {
    return node.launcher().handle();
  }

  /** Waits until it has recorded the last audience's departure, and compiled what that took. */
  void awaitQuiet() throws IOException, InterruptedException {
    for (int second = 0; second < MOST_BUSY_SECONDS; second++) {
      double before = CpuTime.familySeconds(launcher());
      runFor(Duration.ofSeconds(1));
      if (CpuTime.familySeconds(launcher()) - before < QUIET_SHARE) {
        return;
      }
    }
    throw new IOException(
        "the node is still busy " + MOST_BUSY_SECONDS + " s after its viewers left");
  }

  /** Waits, and fails if the node ends meanwhile. */
  void runFor(Duration time) throws IOException, InterruptedException {
    node.launcher().runFor(time);
  }

  private URI base(String origin) {
    return node.title("127.0.0.1", origin + "/");
  }
}
