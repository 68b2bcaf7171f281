package org.lamina.lab.console;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.lamina.lab.figure.Table;
import org.lamina.lab.rig.Node;
import org.lamina.lab.rig.Workspace;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

/** {@code lamina bench console}. */
@Command(
    name = "console",
    sortOptions = false,
    description = {
      "Fills a new node's database, times every page and report, and exports all viewings.",
      "Ends with status 1 if a median is above 1 s, a page fails, or the export lacks a row."
    })
public final class ConsoleCommand implements Callable<Integer> {
  private static final int REPEATS = 5;
  private static final long LIMIT_MILLIS = 1000;

  @Option(names = "--titles", paramLabel = "N", description = "Titles (${DEFAULT-VALUE}).")
  int titles = 100_000;

  @Option(names = "--viewings", paramLabel = "N", description = "Viewings (${DEFAULT-VALUE}).")
  int viewings = 5_000_000;

  @Option(names = "--keep", description = "Keep the run's folder, with the node's home.")
  boolean keep;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (titles < 1 || viewings < 1) {
      throw new IOException("--titles and --viewings must be at least 1");
    }
    try (Workspace workspace = Workspace.open(keep);
        var silentOrigin = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {

      Path gcLog = workspace.folder().resolve("gc.log");
      // G1 collects often, and so shows all along what an export keeps.
      var variables = Map.of("LAMINA_JAVA_OPTS", "-XX:+UseG1GC -Xlog:gc:file=" + gcLog);
      Node node = Node.start(workspace, variables);
      node.launcher().awaitOutput("is ready");
      for (int origin = 0; origin < SampleData.ORIGINS; origin++) {
        String url = "rtsp://127.0.0.1:" + silentOrigin.getLocalPort();
        node.call("PUT", "origins/o" + origin, Map.of("url", url));
      }
      System.err.println("Writing " + titles + " titles and " + viewings + " viewings");
      SampleData.fill(node.home(), titles, viewings);

      var client = new ConsoleClient(node);
      client.logIn();
      boolean quick = time(client, addresses(node, client));
      Export export = Export.run(client, gcLog);
      System.out.println(export.inWords());
      return quick && export.rows() == viewings ? ExitCode.OK : ExitCode.SOFTWARE;
    }
  }

  private static List<String> addresses(Node node, ConsoleClient client)
      throws IOException, InterruptedException {
    List<String> addresses = new ArrayList<>(client.pages());
    List.of("sort=name", "sort=size", "sort=popularity", "search=lecture-777")
        .forEach(query -> addresses.add("/titles.xhtml?" + query));
    for (JsonNode report : node.get("reports").path("items")) {
      addresses.add("/reports.xhtml?report=" + report.path("name").asText());
      addresses.add("/api/v1/reports/" + report.path("name").asText());
    }
    // A common value, rare ones, and one that no row has.
    List.of(
            "viewings?origin=o1",
            "viewings?path=course-0/lecture-0.mp4",
            "viewings?path=course-999/lecture-99999.mp4",
            "viewings?address=10.0.7.7",
            "viewings?account=nobody",
            "viewings?until=" + LocalDate.now(ZoneOffset.UTC).minusDays(200),
            "top-titles-by-month?origin=o1",
            "evictions?origin=none",
            "admin-audit?user=nobody")
        .forEach(filtered -> addresses.add("/api/v1/reports/" + filtered));
    return addresses;
  }

  /** Tells whether all answered well and in time. */
  private static boolean time(ConsoleClient client, List<String> addresses)
      throws IOException, InterruptedException {
    var table = new Table("address", "status", "first ms", "median ms", "slowest ms");
    boolean good = true;
    for (String address : addresses) {
      long[] millis = new long[1 + REPEATS];
      int status = 0;
      for (int round = 0; round < millis.length; round++) {
        long start = System.nanoTime();
        status = Math.max(status, client.get(address, BodyHandlers.discarding()).statusCode());
        millis[round] = (System.nanoTime() - start) / 1_000_000;
      }
      Arrays.sort(millis, 1, millis.length);
      long median = millis[1 + REPEATS / 2];
      table.add(address, status, millis[0], median, millis[REPEATS]);
      good &= status == 200 && median <= LIMIT_MILLIS;
    }
    System.out.print(table.aligned());
    return good;
  }
}
