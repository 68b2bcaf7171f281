package org.lamina.lab.loops;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.lamina.lab.figure.Table;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Command;

/** {@code lamina bench loops}. */
@Command(
    name = "loops",
    description =
        "Measures, with JMH, the inner loops of sending. It runs for about half a minute.")
public final class LoopsCommand implements Callable<Integer> {
  @Override
  public Integer call() throws RunnerException {
    var options =
        new OptionsBuilder()
            .include(LoopsBenchmark.class.getName())
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.MICROSECONDS)
            .forks(1)
            .warmupIterations(3)
            .warmupTime(TimeValue.seconds(1))
            .measurementIterations(5)
            .measurementTime(TimeValue.seconds(1))
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    var table = new Table("loop", "microseconds a block", "CPU s/Gbit", "bytes allocated");
    for (RunResult run : new Runner(options).run()) {
      double micros = run.getPrimaryResult().getScore();
      Result<?> allocated = requireNonNull(run.getSecondaryResults().get("gc.alloc.rate.norm"));
      table.add(
          run.getPrimaryResult().getLabel(),
          Table.decimal(micros, 1),
          Table.decimal(micros / 1e6 / LoopsBenchmark.GIGABITS, 4),
          Math.round(allocated.getScore()));
    }
    System.out.print(table.aligned());
    return 0;
  }
}
