package org.lamina.lab.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.lamina.lab.browser.BrowserCommand;
import org.lamina.lab.console.ConsoleCommand;
import org.lamina.lab.endurance.ChurnCommand;
import org.lamina.lab.endurance.KillCommand;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.files.MochaCommand;
import org.lamina.lab.links.LinksCommand;
import org.lamina.lab.links.PeersCommand;
import org.lamina.lab.load.Transport;
import org.lamina.lab.loops.LoopsCommand;
import org.lamina.lab.rig.Prerequisites;
import org.lamina.lab.rig.ResourceUse;
import org.lamina.lab.rig.Workspace;
import org.lamina.lab.scale.ScaleCommand;
import org.lamina.lab.victim.VictimCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

/** {@code lamina bench}. */
@Command(
    name = "bench",
    sortOptions = false,
    subcommands = {
      HlsCostCommand.class,
      VictimCommand.class,
      LinksCommand.class,
      PeersCommand.class,
      ConsoleCommand.class,
      KillCommand.class,
      ChurnCommand.class,
      ScaleCommand.class,
      LoopsCommand.class,
      MochaCommand.class,
      BrowserCommand.class
    },
    description = {
      "Measures a node with 2 Mbit/s viewers on loopback, beside GStreamer's RTSP server and bare sockets.",
      "Ends with status 1 if a target is missed."
    })
public final class BenchCommand implements Callable<Integer> {
  enum Server {
    LAMINA,
    GSTREAMER,
    BASELINE
  }

  /** In the order in which they run. */
  enum Experiment {
    MEMORY,
    COST,
    START,
    DISTURBANCE,
    FILLS
  }

  static final class Count implements ITypeConverter<Integer> {
    private static final int MAX = 100_000;

    @Override
    public Integer convert(String text) {
      int count = text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
      if (count < 1 || count > MAX) {
        throw new TypeConversionException("'" + text + "' is not a whole number from 1 to " + MAX);
      }
      return count;
    }
  }

  @Parameters(
      paramLabel = "EXPERIMENT",
      description =
          "cost, the default: CPU for each gigabit; start: time to the first key frame; memory: an idle node, and a viewer; disturbance: fills and a cold disk; fills: 100 cold titles with GOPs of a minute.")
  List<Experiment> experiments = new ArrayList<>();

  @Option(
      names = "--viewers",
      paramLabel = "N",
      converter = Count.class,
      description = "Viewers of Lamina and of the baseline (2000 over TCP, 1000 over UDP).")
  @Nullable Integer viewers;

  @Option(
      names = "--gstreamer-viewers",
      paramLabel = "N",
      converter = Count.class,
      description = "GStreamer's viewers (${DEFAULT-VALUE}).")
  int gstreamerViewers = 50;

  @Option(
      names = "--transport",
      paramLabel = "tcp|udp|udp_feedback",
      split = ",",
      description = "How RTP reaches the viewers (tcp,udp); udp_feedback acknowledges each packet.")
  List<Transport> transports = new ArrayList<>();

  @Option(
      names = "--seconds",
      paramLabel = "S",
      converter = Count.class,
      description = "Length of the measured window (${DEFAULT-VALUE}).")
  int seconds = 30;

  @Option(
      names = "--arrival",
      paramLabel = "S",
      converter = Count.class,
      description = "Seconds over which viewers arrive (${DEFAULT-VALUE}).")
  int arrival = 40;

  @Option(
      names = "--warm-up",
      paramLabel = "S",
      converter = Count.class,
      description = "Seconds that all play before the window (${DEFAULT-VALUE}).")
  int warmUp = 20;

  @Option(
      names = "--only",
      paramLabel = "lamina|gstreamer|baseline",
      description = "Measure the cost of one sender.")
  @Nullable Server only;

  @Option(
      names = "--offload",
      negatable = true,
      description = "Send UDP with LAMINA_UDP_OFFLOAD; read docs/performance.md first (off).")
  boolean offload;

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

  @Override
  public Integer call() throws IOException, InterruptedException {

    Prerequisites.check();
    Plan plan =
        new Plan(
            Duration.ofSeconds(arrival), Duration.ofSeconds(warmUp), Duration.ofSeconds(seconds));
    Set<Experiment> chosen =
        experiments.isEmpty() ? EnumSet.of(Experiment.COST) : EnumSet.copyOf(experiments);
    Map<Transport, List<Measurement>> costs = new LinkedHashMap<>();
    try (Workspace workspace = Workspace.open(keep)) {
      System.err.println("Preparing titles of " + plan.titleLength().toSeconds() + " s");
      Bench bench =
          new Bench(plan, BenchTitles.make(plan.titleLength(), workspace), workspace, offload);
      if (chosen.contains(Experiment.COST)) {
        for (Transport transport :
            transports.isEmpty() ? List.of(Transport.TCP, Transport.UDP) : transports) {
          costs.put(transport, others(bench, transport));
        }
      }
      boolean holds = true;
      MeasuredNode node = null;
      for (Experiment experiment : chosen) {
        if (experiment == Experiment.COST && !measures(Server.LAMINA)) {
          holds &= report(costs);
        } else {
          node =
              node == null
                  ? new MeasuredNode(bench, ResourceUse.TRACK_NATIVE_MEMORY + " " + javaOptions)
                  : node;
          holds &= run(experiment, bench, node, costs);
        }
      }
      return holds ? CommandLine.ExitCode.OK : CommandLine.ExitCode.SOFTWARE;
    }
  }

  /** Measures GStreamer and the baseline, which must happen while no node is running. */
  private List<Measurement> others(Bench bench, Transport transport)
      throws IOException, InterruptedException {
    List<Measurement> rows = new ArrayList<>();
    if (measures(Server.GSTREAMER)) {
      rows.add(
          bench.measure(
              BenchReport.GSTREAMER,
              bench.gstreamer(),
              BenchTitles.COUNT,
              transport,
              gstreamerViewers));
    }
    if (measures(Server.BASELINE)) {
      rows.add(
          bench.measure(
              BenchReport.BASELINE,
              bench.bare(),
              MeasuredNode.WARM,
              transport,
              viewers(transport)));
    }
    return rows;
  }

  private boolean run(
      Experiment experiment,
      Bench bench,
      MeasuredNode node,
      Map<Transport, List<Measurement>> costs)
      throws IOException, InterruptedException {
    System.err.println("Running " + experiment.name().toLowerCase(Locale.ROOT));
    node.awaitQuiet();
    return switch (experiment) {
      case MEMORY -> Finding.print(new MemoryUse(bench, node).run());
      case START -> Finding.print(new Starts(bench, node).run());
      case FILLS -> Finding.print(new LongFills(bench, node).run());
      case DISTURBANCE -> Finding.print(new Disturbance(bench, node).run());
      case COST -> {
        for (Map.Entry<Transport, List<Measurement>> rows : costs.entrySet()) {
          node.awaitQuiet();
          rows.getValue()
              .add(
                  Measurement.take(
                      node.sender(), rows.getKey(), viewers(rows.getKey()), bench.plan()));
        }
        yield report(costs);
      }
    };
  }

  private static boolean report(Map<Transport, List<Measurement>> costs) {
    boolean holds = true;
    for (Map.Entry<Transport, List<Measurement>> rows : costs.entrySet()) {
      System.out.println("Over " + rows.getKey() + "\n" + BenchReport.table(rows.getValue()));
      holds &= Finding.print(BenchReport.costs(rows.getKey(), rows.getValue()));
    }
    return holds;
  }

  private boolean measures(Server server) {
    return only == null || only == server;
  }

  private int viewers(Transport transport) {
    return viewers != null ? viewers : transport == Transport.TCP ? 2000 : 1000;
  }
}
