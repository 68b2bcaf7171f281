package org.lamina.lab.victim;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.lamina.lab.figure.Table;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicies;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Statistics;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code lamina bench victim}. */
@Command(
    name = "victim",
    description =
        "Measures, with JMH, how long each replacement policy takes to make room for a block. It runs for about four minutes.")
public final class VictimCommand implements Callable<Integer> {
  @Option(
      names = "--replacement",
      paramLabel = "NAME",
      split = ",",
      description = "Measure only these policies.")
  List<String> policies = new ArrayList<>();

  @Spec @Nullable CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    if (!ReplacementPolicies.names().containsAll(policies)) {
      throw new ParameterException(
          requireNonNull(spec).commandLine(),
          "--replacement must be one of: " + String.join(", ", ReplacementPolicies.names()));
    }
    Table table = new Table("policy", "titles", "10,000", "100,000", "1,000,000", "mean", "99%");
    for (String policy : policies.isEmpty() ? ReplacementPolicies.names() : policies) {
      System.err.println("Measuring " + policy);
      for (VictimBenchmark.Library library : VictimBenchmark.Library.values()) {
        List<Statistics> bySize = measure(policy, library);
        List<String> row =
            new ArrayList<>(List.of(policy, library.name().toLowerCase(Locale.ROOT)));
        bySize.forEach(times -> row.add(Table.decimal(times.getPercentile(50), 1)));
        Statistics largest = bySize.get(bySize.size() - 1);
        row.add(Table.decimal(largest.getMean(), 1));
        row.add(Table.decimal(largest.getPercentile(99), 1));
        table.add(row.toArray());
      }
    }
    System.out.println(
        "Microseconds to store a block and evict its victims: the median by segments in the index,");
    System.out.println("and the mean and 99th percentile at a million.\n");
    System.out.print(table.aligned());
    return CommandLine.ExitCode.OK;
  }

  private static List<Statistics> measure(String policy, VictimBenchmark.Library library)
      throws IOException {
    try {
      return new Runner(
              new OptionsBuilder()
                  .include(VictimBenchmark.class.getName())
                  .param("policy", policy)
                  .param("library", library.name())
                  .mode(Mode.SampleTime)
                  .timeUnit(TimeUnit.MICROSECONDS)
                  .forks(1)
                  .jvmArgs("-Xms1g", "-Xmx1g", "-XX:+UseSerialGC", "-XX:+AlwaysPreTouch")
                  .warmupIterations(2)
                  .warmupTime(TimeValue.seconds(1))
                  .measurementIterations(2)
                  .measurementTime(TimeValue.seconds(1))
                  .shouldFailOnError(true)
                  .verbosity(VerboseMode.SILENT)
                  .build())
          .run().stream()
              .sorted(Comparator.comparingInt(VictimCommand::segments))
              .map(result -> result.getPrimaryResult().getStatistics())
              .toList();
    } catch (RunnerException failure) {
      Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
      throw new IOException(
          "JMH failed on %s: %s %s"
              .formatted(policy, cause.getMessage(), Arrays.toString(cause.getSuppressed())),
          failure);
    }
  }

  private static int segments(RunResult result) {
    return Integer.parseInt(result.getParams().getParam("segments"));
  }
}
