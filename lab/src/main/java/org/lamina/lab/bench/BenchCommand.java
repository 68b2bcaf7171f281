package org.lamina.lab.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.lamina.lab.console.ConsoleCommand;
import org.lamina.lab.endurance.ChurnCommand;
import org.lamina.lab.endurance.KillCommand;
import org.lamina.lab.links.LinksCommand;
import org.lamina.lab.links.PeersCommand;
import org.lamina.lab.load.Transport;
import org.lamina.lab.rig.Checkout;
import org.lamina.lab.rig.Prerequisites;
import org.lamina.lab.rig.Workspace;
import org.lamina.lab.victim.VictimCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** {@code lamina bench}. */
@Command(
    name = "bench",
    sortOptions = false,
    subcommands = {
      VictimCommand.class,
      LinksCommand.class,
      PeersCommand.class,
      ConsoleCommand.class,
      KillCommand.class,
      ChurnCommand.class
    },
    description = {
      "Measures CPU seconds for each delivered gigabit: Lamina beside GStreamer's RTSP server, with 2 Mbit/s viewers on loopback.",
      "Ends with status 1 if a viewer failed or lost a packet."
    })
public final class BenchCommand implements Callable<Integer> {
  enum Server {
    LAMINA,
    GSTREAMER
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

  @Option(
      names = "--viewers",
      paramLabel = "N",
      converter = Count.class,
      description = "Lamina's viewers (${DEFAULT-VALUE}).")
  int viewers = 500;

  @Option(
      names = "--gstreamer-viewers",
      paramLabel = "N",
      converter = Count.class,
      description = "GStreamer's viewers (${DEFAULT-VALUE}).")
  int gstreamerViewers = 50;

  @Option(
      names = "--transport",
      paramLabel = "tcp|udp|udp_feedback",
      description = "How RTP reaches the viewers (tcp); udp_feedback acknowledges each packet.")
  Transport transport = Transport.TCP;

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
  int arrival = 10;

  @Option(
      names = "--warm-up",
      paramLabel = "S",
      converter = Count.class,
      description = "Seconds that all play before the window (${DEFAULT-VALUE}).")
  int warmUp = 20;

  @Option(names = "--only", paramLabel = "lamina|gstreamer", description = "Measure one sender.")
  @Nullable Server only;

  @Option(
      names = "--keep",
      description = "Keep the run's folder, with the logs and the node's home.")
  boolean keep;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Checkout checkout = Checkout.find();
    Prerequisites.check();
    Plan plan =
        new Plan(
            transport,
            Duration.ofSeconds(arrival),
            Duration.ofSeconds(warmUp),
            Duration.ofSeconds(seconds));
    List<Measurement> measurements = new ArrayList<>();
    try (Workspace workspace = Workspace.open(keep)) {
      System.err.println("Preparing titles of " + plan.titleLength().toSeconds() + " s");
      Bench bench =
          new Bench(checkout, plan, Titles.make(plan.titleLength(), workspace), workspace);
      if (only != Server.LAMINA) {
        measurements.add(bench.gstreamer(gstreamerViewers));
      }
      if (only != Server.GSTREAMER) {
        measurements.add(bench.lamina(viewers));
      }
      System.out.print(Report.of(measurements));
    }
    return measurements.stream().allMatch(Measurement::clean)
        ? CommandLine.ExitCode.OK
        : CommandLine.ExitCode.SOFTWARE;
  }
}
