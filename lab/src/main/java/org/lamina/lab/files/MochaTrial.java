package org.lamina.lab.files;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.figure.Table;
import org.lamina.lab.load.ScriptedViewer;
import org.lamina.lab.rig.Node;
import org.lamina.lab.rig.Workspace;
import org.lamina.lab.simulate.Demand;
import org.lamina.node.policy.Policy;
import org.lamina.node.simulation.model.PlannedViewing;
import org.lamina.node.simulation.model.Play;
import org.lamina.node.simulation.model.SimulatedTitle;
import org.lamina.node.simulation.model.Simulation;
import org.lamina.node.simulation.model.SimulationResult;
import org.lamina.node.simulation.model.Workload;

/**
 * The experiment of Rejaie and Kangasharju (2001, section 4), scaled in time: the same viewings at
 * a node, at nginx's slice cache and in the simulator, each with a disk for 30% of the titles.
 */
final class MochaTrial {
  private static final int TITLES = 50;
  private static final int SHORTEST = 4;
  private static final int LONGEST = 12;
  private static final double CACHE_SHARE = 0.3;
  private static final double GAP_SECONDS = 0.4;
  private static final int LAYERS = 4;

  /** A narrow viewer has this share of a title's rate, which reaches into its second layer. */
  private static final double NARROW_RATE = 0.35;

  private static final int NARROW_LAYERS = 2;

  /** With the titles that have only narrow viewers, this makes the paper's 30% of them. */
  private static final double NARROW_CHANCE = 0.15;

  private static final int RANKS_IN_ROW = 10;
  private static final int SAMPLE_SECONDS = 3;

  private final Workspace workspace;
  private final Map<String, Object> policy;
  private final Random random = Demand.random(1);
  private final Demand demand = new Demand(random, TITLES);
  private final long[] lengths = new long[TITLES];
  private final double[] quality = new double[TITLES];
  private final double[] topLayers = new double[TITLES];
  private final double[] allLayers = new double[TITLES];
  private int samples;
  private double nginxDisk;
  private double nodeDisk;

  MochaTrial(Workspace workspace, Map<String, Object> policy) {
    this.workspace = workspace;
    this.policy = policy;
    Arrays.setAll(lengths, rank -> demand.length(SHORTEST, LONGEST));
  }

  /** Makes the titles, and returns the bytes of all. */
  long prepare() throws IOException, InterruptedException {
    Path media = NginxOrigin.media(workspace);
    Path block = workspace.folder().resolve("block.mp4");
    workspace.encode(
        block,
        "-t 2 -c:v libx264 -preset veryfast -b:v 1M -x264-params keyint=30:scenecut=0:bframes=3:b-adapt=0",
        "-f",
        "lavfi",
        "-i",
        "testsrc2=size=640x360:rate=30");
    long bytes = 0;
    for (int seconds = SHORTEST; seconds <= LONGEST; seconds += 2) {
      workspace.encode(
          media.resolve(seconds + ".mp4"),
          "-t " + seconds + " -c:v copy -c:a aac",
          "-stream_loop",
          Integer.toString(seconds / 2 - 1),
          "-i",
          block.toString(),
          "-f",
          "lavfi",
          "-i",
          "sine");
    }
    for (int rank = 0; rank < TITLES; rank++) {
      Path file = media.resolve(lengths[rank] / Demand.SECOND + ".mp4");
      bytes += Files.size(Files.createLink(media.resolve(name(rank)), file));
    }
    return bytes;
  }

  static long disk(long titleBytes) {
    return Math.round(CACHE_SHARE * titleBytes);
  }

  List<Finding> run(Node node, NginxOrigin nginx, long titleBytes, int seconds)
      throws IOException, InterruptedException {
    String url = NginxOrigin.urlAt(nginx.address().getPort());
    Workload workload = workload(layerRates(node, url), seconds);
    Map<String, Object> settings = new HashMap<>(policy);
    settings.put("cacheBytes", disk(titleBytes));
    node.call("PATCH", "policy", settings);
    node.call("PUT", "origins/mocha", Map.of("url", url));
    long before = nginx.bytesToTheNode();
    long narrow = Math.round(NARROW_RATE * Byte.SIZE * titleBytes / totalSeconds());
    play(workload, node, nginx, narrow);

    SimulationResult simulated = Simulation.run(workload, Policy.DEFAULT.with(settings));
    // The simulator counts the bytes of segments, which hold the files' frames in packets.
    double taken = simulated.deliveredBytes() * (double) titleBytes / workload.libraryBytes();
    double ratio = (nginx.bytesToTheNode() - before) / taken;
    double sliced = nginx.bytesToTheCache() / taken;
    System.out.println(qualityTable(simulated).aligned());
    double correlation =
        new SpearmansCorrelation()
            .correlation(IntStream.range(0, TITLES).mapToDouble(rank -> -rank).toArray(), quality);
    double narrowTop = upperShare(true);
    double mixedTop = upperShare(false);
    return List.of(
        Finding.figure("viewings", workload.viewings().size()),
        Finding.check(
            "correlation of cached quality with popularity",
            Table.decimal(correlation, 2),
            "above 0.5",
            correlation > 0.5),
        Finding.check(
            "upper two layers' share of the disk: titles with only narrow viewers; others",
            Finding.percent(narrowTop) + "; " + Finding.percent(mixedTop),
            "under half",
            narrowTop < mixedTop / 2),
        Finding.figure(
            "origin byte ratio, simulator", Finding.percent(simulated.originByteRatio())),
        Finding.check(
            "origin byte ratio, node",
            Finding.percent(ratio),
            "within 5 points",
            Math.abs(ratio - simulated.originByteRatio()) <= 0.05),
        Finding.figure("origin byte ratio, nginx's slice cache", Finding.percent(sliced)),
        Finding.figure(
            "fewer bytes over the link than nginx (aim: 25%)", Finding.percent(1 - ratio / sliced)),
        Finding.figure(
            "mean share of the disk in use: node; nginx",
            Finding.percent(nodeDisk / samples / disk(titleBytes))
                + "; "
                + Finding.percent(nginxDisk / samples / disk(titleBytes))));
  }

  /** Of each layer in bytes a second, as the node stores them. */
  private static double[] layerRates(Node node, String url)
      throws IOException, InterruptedException {
    node.call("PUT", "origins/sizes", Map.of("url", url));
    node.preload("sizes", LONGEST + ".mp4");
    JsonNode layers = node.get("titles?origin=sizes").path("items").path(0).path("layers");
    node.call("DELETE", "origins/sizes", Map.of());
    return IntStream.range(0, LAYERS)
        .mapToDouble(layer -> layers.path(layer).path("cachedBytes").asDouble() / LONGEST)
        .toArray();
  }

  private Workload workload(double[] rates, int seconds) {
    List<SimulatedTitle> titles =
        IntStream.range(0, TITLES)
            .mapToObj(
                rank ->
                    new SimulatedTitle(
                        name(rank), lengths[rank], Demand.BLOCK, Demand.SECOND, rates))
            .toList();
    List<PlannedViewing> viewings = new ArrayList<>();
    while (viewings.size() < seconds / GAP_SECONDS) {
      int rank = demand.nextRank();
      boolean narrow = hasOnlyNarrowViewers(rank) || random.nextDouble() < NARROW_CHANCE;
      var play =
          new Play(
              demand.nextArrival(GAP_SECONDS), 0, lengths[rank], narrow ? NARROW_LAYERS : LAYERS);
      viewings.add(new PlannedViewing(titles.get(rank), List.of(play)));
    }
    return new Workload(titles, viewings, true);
  }

  private void play(Workload workload, Node node, NginxOrigin nginx, long narrowRate)
      throws IOException, InterruptedException {
    HttpClient http = HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Future<?>> viewers = new ArrayList<>();
    long first = workload.viewings().get(0).startsAt();
    long began = System.nanoTime();
    try {
      for (PlannedViewing viewing : workload.viewings()) {
        long due = viewing.startsAt() - first;
        TimeUnit.MICROSECONDS.sleep(due - (System.nanoTime() - began) / 1000);
        String path = viewing.title().name();
        URI title = node.title("127.0.0.1", "mocha/" + path);
        viewers.add(threads.submit(() -> watch(title, viewing.plays().get(0), narrowRate)));
        // A progressive download takes every layer, however narrow its viewer's link is.
        var download = HttpRequest.newBuilder(nginx.throughTheCache(path)).build();
        viewers.add(threads.submit(() -> download(http, download)));
        if (due / Demand.SECOND >= (samples + 1L) * SAMPLE_SECONDS) {
          sample(node, nginx);
        }
      }
      for (Future<?> viewer : viewers) {
        viewer.get();
      }
    } catch (ExecutionException failure) {
      throw new IOException("a viewer failed: " + failure.getCause(), failure);
    } finally {
      threads.shutdownNow();
    }
  }

  private static boolean watch(URI title, Play play, long narrowRate) throws IOException {
    try (var viewer = new ScriptedViewer(title, "mocha", ScriptedViewer.Delivery.TCP)) {
      viewer.connect();
      viewer.setUp();
      viewer.request(
          "PLAY", "Range: npt=0-", "Bandwidth: " + (play.layers() < LAYERS ? narrowRate : 0));
      viewer.watch(Duration.of(play.to(), ChronoUnit.MICROS));
      viewer.request("TEARDOWN");
      return true;
    }
  }

  private static boolean download(HttpClient http, HttpRequest request)
      throws IOException, InterruptedException {
    int status = http.send(request, HttpResponse.BodyHandlers.discarding()).statusCode();
    if (status != 200) {
      throw new IOException("nginx answered " + status);
    }
    return true;
  }

  private void sample(Node node, NginxOrigin nginx) throws IOException, InterruptedException {
    samples++;
    nginxDisk += (double) nginx.cachedBytes();
    for (JsonNode title : node.get("titles?origin=mocha&limit=" + TITLES).path("items")) {
      int rank = Integer.parseInt(title.path("path").asText().replaceAll("title-|\\.mp4", ""));
      quality[rank] += title.path("meanQuality").asDouble();
      allLayers[rank] += title.path("cachedBytes").asDouble();
      nodeDisk += title.path("cachedBytes").asDouble();
      for (int layer = NARROW_LAYERS; layer < LAYERS; layer++) {
        topLayers[rank] += title.path("layers").path(layer).path("cachedBytes").asDouble();
      }
    }
  }

  private Table qualityTable(SimulationResult simulated) {
    var table = new Table("ranks", "layers on disk: node", "simulator's share of the bytes");
    for (int first = 0; first < TITLES; first += RANKS_IN_ROW) {
      int last = first + RANKS_IN_ROW;
      table.add(
          (first + 1) + "-" + last,
          Table.decimal(Arrays.stream(quality, first, last).sum() / RANKS_IN_ROW / samples, 2),
          Finding.percent(
              simulated.cachedShares().subList(first, last).stream().reduce(0.0, Double::sum)
                  / RANKS_IN_ROW));
    }
    return table;
  }

  private double upperShare(boolean narrow) {
    int[] ranks =
        IntStream.range(0, TITLES).filter(rank -> hasOnlyNarrowViewers(rank) == narrow).toArray();
    return Arrays.stream(ranks).mapToDouble(rank -> topLayers[rank]).sum()
        / Arrays.stream(ranks).mapToDouble(rank -> allLayers[rank]).sum();
  }

  private double totalSeconds() {
    return Arrays.stream(lengths).sum() / (double) Demand.SECOND;
  }

  private static boolean hasOnlyNarrowViewers(int rank) {
    return rank % 5 == 2;
  }

  private static String name(int rank) {
    return "title-" + rank + ".mp4";
  }
}
