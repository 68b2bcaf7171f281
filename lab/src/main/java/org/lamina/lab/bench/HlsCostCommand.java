package org.lamina.lab.bench;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.figure.Table;
import org.lamina.lab.load.HlsAudience;
import org.lamina.lab.rig.Prerequisites;
import org.lamina.lab.rig.Workspace;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code lamina bench hls}. */
@Command(
    name = "hls",
    sortOptions = false,
    description = {
      "Measures a node with 2 Mbit/s HLS viewers on loopback, beside nginx serving the same segments as static files.",
      "It runs for about five minutes, and ends with status 1 if a target is missed."
    })
final class HlsCostCommand implements Callable<Integer> {
  private static final int MOST_TIMES_NGINX = 6;

  /** That of the other benchmarks' titles, which need not be encoded again. */
  private static final Duration USUAL_TITLE = Duration.ofSeconds(205);

  /** Long enough for the viewers' buffers to fill. nginx has nothing to compile. */
  private static final int NGINX_WARM_UP = 3;

  /** An idle HLS viewing ends after 90 s, and recording that is no cost of web objects. */
  private static final Duration UNTIL_VIEWINGS_EXPIRE = Duration.ofSeconds(100);

  @Option(
      names = "--viewers",
      paramLabel = "N",
      converter = BenchCommand.Count.class,
      description = "Viewers of each server (${DEFAULT-VALUE}).")
  int viewers = 1000;

  @Option(
      names = "--titles",
      paramLabel = "N",
      converter = BenchCommand.Count.class,
      description = "Titles that they share (${DEFAULT-VALUE}).")
  int titles = 16;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      converter = BenchCommand.Count.class,
      description = "Length of the measured window (${DEFAULT-VALUE}).")
  int seconds = 25;

  @Option(
      names = "--arrival",
      paramLabel = "S",
      converter = BenchCommand.Count.class,
      description = "Seconds over which viewers arrive (${DEFAULT-VALUE}).")
  int arrival = 25;

  @Option(
      names = "--warm-up",
      paramLabel = "S",
      converter = BenchCommand.Count.class,
      description = "Seconds that all play at the node before the window (${DEFAULT-VALUE}).")
  int warmUp = 40;

  @Option(
      names = "--web",
      description =
          "Also measure nginx's files as cached web objects, which adds over three minutes.")
  boolean web;

  @Option(
      names = "--java-options",
      paramLabel = "TEXT",
      description =
          "More options for the node's JVM, such as -XX:StartFlightRecording=filename=FILE.")
  String javaOptions = "";

  @Option(
      names = "--keep",
      description = "Keep the run's folder, with the logs and the node's home.")
  boolean keep;

  /**
   * What one server delivered in the window, and at what cost.
   *
   * @param stalls from the first viewer's arrival on
   */
  private record Row(
      String server, double gigabits, Cost cost, int stalls, Map<String, Long> faults) {
    double secondsPerGigabit() {
      return (cost.server() + cost.database()) / gigabits;
    }
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Prerequisites.check(StaticHls.NEED);
    Plan plan = plan(warmUp);
    try (Workspace workspace = Workspace.open(keep)) {
      Duration length = Collections.max(List.of(USUAL_TITLE, plan.titleLength()));
      System.err.println("Preparing titles of " + length.toSeconds() + " s");
      var bench = new Bench(plan, BenchTitles.make(length, workspace), workspace, false);
      var node = new MeasuredNode(bench, javaOptions, titles);
      var nginx = new StaticHls(workspace, viewers);
      System.err.println("Copying the segments for nginx");
      List<URI> indexes = node.hlsTitles(titles);
      for (URI index : indexes) {
        nginx.copy(index);
      }
      List<Row> rows = new ArrayList<>();
      List<URI> files = nginx.titlesAt(nginx.base());
      rows.add(
          measure(
              new Sender("nginx", files, nginx.process(), Optional.empty(), Optional.empty()),
              plan(NGINX_WARM_UP)));
      rows.add(measure(node.sender("Lamina /hls", indexes), plan));
      if (web) {
        URI cache = node.registerWeb(nginx.base());
        nginx.warm(cache);
        node.runFor(UNTIL_VIEWINGS_EXPIRE);
        node.awaitQuiet();
        rows.add(measure(node.sender("Lamina /web", nginx.titlesAt(cache)), plan));
      }
      return report(rows) ? CommandLine.ExitCode.OK : CommandLine.ExitCode.SOFTWARE;
    }
  }

  private Plan plan(int warmUpSeconds) {
    return new Plan(
        Duration.ofSeconds(arrival),
        Duration.ofSeconds(warmUpSeconds),
        Duration.ofSeconds(seconds));
  }

  private Row measure(Sender sender, Plan plan) throws IOException {
    System.err.println("Measuring " + sender.name() + " with " + viewers + " viewers");
    try (var audience = new HlsAudience(plan.visits(sender.titles(), viewers))) {
      audience.playFor(plan.arrival().plus(plan.warmUp()));
      Cost before = sender.cost();
      long bytesBefore = audience.bytes();
      audience.playFor(plan.window());
      Cost cost = sender.cost().minus(before);
      double gigabits = (audience.bytes() - bytesBefore) * 8 / 1e9;
      return new Row(sender.name(), gigabits, cost, audience.stalls(), audience.faults());
    }
  }

  /** The first row is nginx's, and the second that of HLS. */
  private boolean report(List<Row> rows) {
    var table =
        new Table(
            "server",
            "viewers",
            "Gbit/s",
            "server s",
            "database s",
            "viewers' s",
            "s/Gbit",
            "stalls");
    List<Finding> findings = new ArrayList<>();
    for (Row row : rows) {
      table.add(
          row.server(),
          viewers,
          Table.decimal(row.gigabits() / seconds, 2),
          Table.decimal(row.cost().server(), 2),
          Table.decimal(row.cost().database(), 2),
          Table.decimal(row.cost().generator(), 2),
          Table.decimal(row.secondsPerGigabit(), 3),
          row.stalls());
      String faults = row.faults().isEmpty() ? "none" : BenchReport.causes(row.faults());
      findings.add(
          Finding.check("viewers not playing", faults, "none", row.faults().isEmpty())
              .about(row.server()));
      findings.add(
          Finding.timing("stalls", row.stalls(), "0", row.stalls() == 0).about(row.server()));
      double ratio = row.secondsPerGigabit() / rows.get(0).secondsPerGigabit();
      if (!row.equals(rows.get(0))) {
        findings.add(
            Finding.timing(
                    "CPU for each gigabit, with the database's",
                    Table.decimal(ratio, 1) + " times nginx's",
                    "at most " + MOST_TIMES_NGINX,
                    ratio <= MOST_TIMES_NGINX)
                .judgedIf(row.equals(rows.get(1)))
                .about(row.server()));
      }
    }
    System.out.println(table.aligned());
    return Finding.print(findings);
  }
}
