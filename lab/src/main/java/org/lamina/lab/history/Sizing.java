package org.lamina.lab.history;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.lamina.lab.figure.LineChart;
import org.lamina.lab.figure.ScenarioResult;
import org.lamina.lab.figure.Table;
import org.lamina.node.policy.Policy;
import org.lamina.node.simulation.model.PlannedViewing;
import org.lamina.node.simulation.model.Simulation;
import org.lamina.node.simulation.model.SimulationResult;

/** Replays a history at several cache sizes, and says what each buys. */
public final class Sizing {
  /** The least that a policy takes. */
  public static final long SMALLEST = 1_000_000;

  /** The ladder starts at about this fraction of all that was watched. */
  private static final int LADDER_SPAN = 100;

  /** A size is advised if it saves this share of what any disk could. */
  private static final double ENOUGH = 0.9;

  /** A smaller saving than this is not worth a disk. */
  private static final double NEGLIGIBLE = 0.01;

  private record Trial(Policy policy, SimulationResult outcome) {
    long size() {
      return policy.cacheBytes();
    }

    double saved() {
      return 1 - outcome.originByteRatio();
    }
  }

  private final HistoryWorkload history;
  private final SimulationResult unbounded;
  private final List<Trial> trials;
  private final String advised;

  private Sizing(HistoryWorkload history, List<Policy> policies, List<Long> sizes) {
    this.history = history;
    Policy first = policies.get(0);
    advised = first.replacement();
    unbounded = Simulation.unbounded(history.workload(), first);
    trials =
        (sizes.isEmpty() ? ladder(unbounded.peakBytes(), first.highWaterPercent()) : sizes)
            .stream()
                .distinct()
                .sorted()
                .flatMap(
                    size ->
                        policies.stream().map(policy -> policy.with(Map.of("cacheBytes", size))))
                .toList()
                .parallelStream()
                .map(policy -> new Trial(policy, Simulation.run(history.workload(), policy)))
                .toList();
  }

  /**
   * Runs every policy at every size.
   *
   * @param policies the advice is for the first
   * @param sizes empty for a ladder up to all that was watched
   */
  public static ScenarioResult of(
      HistoryWorkload history, List<Policy> policies, List<Long> sizes) {
    Sizing sizing = new Sizing(history, policies, sizes);
    return new ScenarioResult(
        List.of(sizing.summary(), sizing.table().aligned(), sizing.advice()),
        sizing.csv(),
        Map.of("history-sizes.svg", sizing.chart()));
  }

  /** Steps of 1, 2, 5, and then a round size that holds everything below its high water mark. */
  static List<Long> ladder(long watched, int highWaterPercent) {
    long needed = Math.max(SMALLEST, (watched / highWaterPercent + 1) * 100);
    long top = BigDecimal.valueOf(needed).round(new MathContext(2, RoundingMode.UP)).longValue();
    LongStream steps =
        LongStream.iterate(SMALLEST, decade -> decade < top, decade -> decade * 10)
            .flatMap(decade -> LongStream.of(decade, 2 * decade, 5 * decade))
            .filter(size -> size >= top / LADDER_SPAN && size < top);
    return LongStream.concat(steps, LongStream.of(top)).boxed().toList();
  }

  private String summary() {
    List<PlannedViewing> viewings = history.workload().viewings();
    return "Viewings: "
        + viewings.size()
        + ", of titles: "
        + history.workload().titles().size()
        + ", from "
        + time(viewings.get(0))
        + " to "
        + time(viewings.get(viewings.size() - 1))
        + ".\nViewers were sent "
        + ByteSize.format(unbounded.deliveredBytes())
        + ". Each replay starts with an empty cache."
        + history.omission().map(words -> "\n" + words).orElse("");
  }

  private Table table() {
    Table table =
        new Table("cache", "policy", "origin byte ratio", "from the origin", "link saved");
    for (Trial trial : trials) {
      table.add(
          ByteSize.format(trial.size()),
          trial.policy().replacement(),
          Table.decimal(trial.outcome().originByteRatio(), 3),
          ByteSize.format(trial.outcome().originBytes()),
          Table.percent(trial.saved()));
    }
    return table;
  }

  private Table csv() {
    Table table =
        new Table(
            "cache_bytes",
            "policy",
            "origin_byte_ratio",
            "origin_bytes",
            "delivered_bytes",
            "fills");
    for (Trial trial : trials) {
      SimulationResult outcome = trial.outcome();
      table.add(
          trial.size(),
          trial.policy().replacement(),
          Table.decimal(outcome.originByteRatio(), 4),
          outcome.originBytes(),
          outcome.deliveredBytes(),
          outcome.fills());
    }
    return table;
  }

  private String advice() {
    double possible = 1 - unbounded.originByteRatio();
    if (possible < NEGLIGIBLE) {
      return "No size of disk would have eased the link: too little was watched twice.";
    }
    List<Trial> own = trialsOf(advised);
    Trial largest = own.get(own.size() - 1);
    return "Keeping all that was watched takes "
        + ByteSize.format(unbounded.peakBytes())
        + " and saves "
        + Table.percent(possible)
        + " of the link's traffic; more disk buys nothing.\n"
        + own.stream()
            .filter(trial -> trial.saved() >= ENOUGH * possible)
            .findFirst()
            .map(
                trial ->
                    ByteSize.format(trial.size())
                        + " is the smallest size tried that gets nine tenths of that: it saves "
                        + Table.percent(trial.saved())
                        + ".")
            .orElse(
                "No size tried gets nine tenths of that: the largest, %s, saves %s."
                    .formatted(ByteSize.format(largest.size()), Table.percent(largest.saved())));
  }

  private String chart() {
    int power = ByteSize.power(trials.get(trials.size() - 1).size());
    LineChart chart =
        new LineChart(
            "What disk buys on this node's viewings",
            "cache size, " + ByteSize.unit(power),
            "bytes from the origin for each byte delivered");
    for (String name :
        trials.stream().map(trial -> trial.policy().replacement()).distinct().toList()) {
      chart.add(
          name,
          trialsOf(name).stream()
              .mapToDouble(trial -> trial.size() / Math.pow(1000, power))
              .toArray(),
          trialsOf(name).stream()
              .mapToDouble(trial -> trial.outcome().originByteRatio())
              .toArray());
    }
    return chart.svg();
  }

  private List<Trial> trialsOf(String replacement) {
    return trials.stream()
        .filter(trial -> trial.policy().replacement().equals(replacement))
        .toList();
  }

  private static Instant time(PlannedViewing viewing) {
    return Instant.ofEpochSecond(viewing.startsAt() / 1_000_000);
  }
}
