package org.lamina.lab.browser;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.figure.Timings;
import org.lamina.lab.net.NarrowRelay;
import org.lamina.lab.rig.Node;
import org.lamina.lab.rig.OriginProcess;
import org.lamina.lab.rig.Prerequisites;
import org.lamina.lab.rig.Workspace;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

/** {@code lamina bench browser}. */
@Command(
    name = "browser",
    description = {
      "Measures the player page in Chromium: its first picture, and its variants on a narrow link. It runs for about three minutes.",
      "Ends with status 1 if a target is missed."
    })
public final class BrowserCommand implements Callable<Integer> {
  private static final String TITLE = "title.mp4";
  private static final int TITLE_SECONDS = 120;
  private static final int RATE = 30;
  private static final int HITS = 9;
  private static final double NARROW_SHARE = 0.6;
  private static final int NARROW_SECONDS = 40;
  private static final List<Integer> GOP_SECONDS = List.of(2, 10);

  @Option(
      names = "--keep",
      description = "Keep the run's folder, with the logs and the node's home.")
  boolean keep;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Prerequisites.check(
        new Prerequisites.Need("chromium-driver", List.of("chromedriver", "--version")));
    try (Workspace workspace = Workspace.open(keep)) {
      System.err.println("Preparing titles and a node");
      Path titles = makeTitles(workspace);
      OriginProcess origin = OriginProcess.start(titles, 0, workspace);
      Node node = Node.start(workspace, Map.of("LAMINA_LIBRARY", titles.toString()));
      node.call("PUT", "origins/stock", Map.of("url", origin.base().toString()));
      node.preload("library", TITLE);
      var viewer = new BrowserViewer(workspace);

      List<Finding> findings = new ArrayList<>(hits(node, viewer));
      for (int gop : GOP_SECONDS) {
        findings.addAll(miss(node, viewer, gop));
      }
      findings.addAll(
          narrowLink(node, viewer, 8.0 * Files.size(titles.resolve(TITLE)) / TITLE_SECONDS));
      return Finding.print(findings) ? ExitCode.OK : ExitCode.SOFTWARE;
    }
  }

  /** Of 2 Mbit/s, with B-frames and sound. */
  private static Path makeTitles(Workspace workspace) throws IOException, InterruptedException {
    Path titles = Files.createDirectory(workspace.folder().resolve("titles"));
    for (int gop : GOP_SECONDS) {
      Path part = workspace.folder().resolve(nameOf(gop));
      workspace.encode(
          part,
          "-f lavfi -i testsrc2=size=640x360:rate=%d -t 10 -pix_fmt yuv420p -c:v libx264 -preset veryfast -b:v 2M -x264-params keyint=%d:scenecut=0:bframes=3:b-adapt=0"
              .formatted(RATE, gop * RATE));
      workspace.encode(
          titles.resolve(nameOf(gop)),
          "-f lavfi -i sine=r=48000 -t " + TITLE_SECONDS + " -c:v copy -c:a aac -aac_coder fast",
          "-stream_loop",
          "-1",
          "-i",
          part.toString());
    }
    Files.copy(titles.resolve(nameOf(GOP_SECONDS.get(0))), titles.resolve(TITLE));
    return titles;
  }

  private static String nameOf(int gopSeconds) {
    return "gop-" + gopSeconds + ".mp4";
  }

  private static List<Finding> hits(Node node, BrowserViewer viewer)
      throws IOException, InterruptedException {
    System.err.println("Starting a cached title");
    URI page = node.web("/watch/library/" + TITLE);
    double first = viewer.open(page);
    var times = new Timings();
    var pages = new Timings();
    for (int i = 0; i < HITS; i++) {
      viewer.await("video.currentTime > 1");
      times.add(Duration.ofNanos((long) (1e9 * viewer.open(page))));
      pages.add(
          Duration.ofNanos((long) (1e9 * viewer.await("true").path("pageLoaded").asDouble())));
    }
    double median = times.median() / 1e3;
    return List.of(
        Finding.figure(
            "first picture, a new node's and browser's first page", Finding.millis(first)),
        Finding.timing(
            "first picture on a hit, median of " + HITS,
            Finding.millis(median),
            "500 ms",
            median <= 0.5),
        Finding.figure("of that, loading the page", Finding.millis(pages.median() / 1e3)));
  }

  /** The origin sends in real time, which the player must not take for a narrow link. */
  private static List<Finding> miss(Node node, BrowserViewer viewer, int gop)
      throws IOException, InterruptedException {
    System.err.println("Starting a cold title with GOPs of " + gop + " s");
    double first = viewer.open(node.web("/watch/stock/" + nameOf(gop)));
    JsonNode seen = viewer.await("video.currentTime > 12");
    boolean reduced = seen.path("reduced").asBoolean();
    String whom = "a miss with GOPs of " + gop + " s";
    return List.of(
        Finding.timing("first picture", Finding.seconds(first), gop + 2 + " s", first <= gop + 2)
            .about(whom),
        Finding.figure("12 s then play in", Finding.seconds(seen.path("now").asDouble() - first))
            .about(whom),
        Finding.timing("variant", reduced ? "reduced" : "full", "full", !reduced).about(whom));
  }

  private static List<Finding> narrowLink(Node node, BrowserViewer viewer, double titleRate)
      throws IOException, InterruptedException {
    System.err.println("Playing on a narrow link");
    try (var relay =
        new NarrowRelay(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), node.web("/").getPort()))) {
      URI page = URI.create("http://127.0.0.1:" + relay.port() + "/watch/library/" + TITLE);
      // This puts hls.js into the browser's cache, as for anyone who has watched before.
      viewer.open(page);
      relay.limit(NARROW_SHARE * titleRate);
      double first = viewer.open(page);
      JsonNode narrow = viewer.await("video.currentTime >= " + NARROW_SECONDS);
      relay.limit(4 * titleRate);
      JsonNode wide = viewer.await("seen.quality == 'Auto (full)' || video.currentTime > 100");

      double took = narrow.path("now").asDouble();
      boolean reduced = narrow.path("reduced").asBoolean();
      boolean back = wide.path("quality").asText().equals("Auto (full)");
      String whom = Finding.rate(NARROW_SHARE * titleRate) + " for " + Finding.rate(titleRate);
      return List.of(
          Finding.figure("first picture", Finding.seconds(first)).about(whom),
          Finding.check("variant", reduced ? "reduced" : "full", "reduced", reduced).about(whom),
          Finding.timing("40 s, with the start, play in", Finding.seconds(took), "44 s", took <= 44)
              .about(whom),
          Finding.figure("stalls", narrow.path("stalls").asInt()).about(whom),
          Finding.figure(
                  "pictures decoded",
                  Finding.share(narrow.path("pictures").asLong(), NARROW_SECONDS * RATE))
              .about(whom),
          Finding.check(
              "once the link widens, the full variant shows after",
              back ? Finding.seconds(wide.path("now").asDouble() - took) : "never",
              "60 s",
              back));
    }
  }
}
