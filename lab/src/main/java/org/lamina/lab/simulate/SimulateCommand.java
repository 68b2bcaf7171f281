package org.lamina.lab.simulate;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.lamina.lab.figure.ScenarioResult;
import org.lamina.lab.zink.Zink;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

/** {@code lamina simulate}. */
@Command(
    name = "simulate",
    sortOptions = false,
    synopsisSubcommandLabel = "SCENARIO",
    commandListHeading = "Scenarios:%n",
    subcommands = HistoryCommand.class,
    description = "Runs the node's policies on simulated viewers: see docs/internals/simulator.md.")
public final class SimulateCommand {
  private static final int MAX_SEEDS = 100;

  @Spec @Nullable CommandSpec spec;

  @Option(
      names = "--csv",
      scope = ScopeType.INHERIT,
      description = "Print only the main table, as CSV.")
  boolean csv;

  @Option(
      names = "--seed",
      paramLabel = "N",
      scope = ScopeType.INHERIT,
      description = "The first seed (1).")
  long seed = 1;

  @Option(
      names = "--seeds",
      paramLabel = "K",
      scope = ScopeType.INHERIT,
      description = "Average over this many seeds (1).")
  int seeds = 1;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      scope = ScopeType.INHERIT,
      description = "The folder for the charts (target/charts in the checkout).")
  Path out = Path.of(System.getProperty("lamina.checkout", ""), "target", "charts");

  @Command(name = "mocha", description = "Replacement on Mocha's workload, from a layered source.")
  void mocha() throws IOException {
    show(Mocha.run(seeds()));
  }

  @Command(
      name = "stock-origin",
      description = "Replacement with whole-block fills, early leavers and drifting popularity.")
  void stockOrigin() throws IOException {
    show(StockOrigin.run(seeds()));
  }

  @Command(name = "zink", description = "Prefetch orders on Zink's random videos.")
  void zink() throws IOException {
    show(Zink.run(seeds()));
  }

  /** The figures come first, so that a folder that cannot be written does not lose them. */
  void show(ScenarioResult findings) throws IOException {
    CommandLine command = requireNonNull(spec).commandLine();
    PrintWriter text = command.getOut();
    if (csv) {
      text.print(findings.csv().csv());
    } else {
      findings.paragraphs().forEach(paragraph -> text.print(paragraph.stripTrailing() + "\n\n"));
    }
    text.flush();
    Map<String, String> charts = new TreeMap<>(findings.charts());
    try {
      Files.createDirectories(out);
      for (Map.Entry<String, String> chart : charts.entrySet()) {
        Files.writeString(out.resolve(chart.getKey()), chart.getValue());
      }
    } catch (IOException failure) {
      throw new IOException(
          "cannot write the charts: " + out + " is not a writable folder; name another with --out",
          failure);
    }
    (csv ? command.getErr() : text)
        .println("Charts in " + out.toAbsolutePath() + ": " + String.join(", ", charts.keySet()));
  }

  private List<Long> seeds() {
    if (seeds < 1 || seeds > MAX_SEEDS) {
      throw new ParameterException(
          requireNonNull(spec).commandLine(), "--seeds must be from 1 to " + MAX_SEEDS);
    }
    return LongStream.range(0, seeds).mapToObj(i -> seed + i).toList();
  }
}
