package org.lamina.node.planner.strategy.retrieval;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * Taniguchi's block provisioning (2004, section 2.3.3): the finest, and then the fastest, of the
 * ways that meet the deadline with a tolerable quality.
 *
 * @param options none with more layers than the viewer prefers
 * @param due in how many seconds the block is needed
 * @param tolerable the fewest layers that the viewer accepts
 */
public record OptionRanking(List<BlockOption> options, double due, int tolerable) {
  /** Lateness that a player's buffer is expected to hide. */
  private static final double BUFFER_SECONDS = 2;

  /** A way that is later than this is none. */
  private static final double NEVER_SECONDS = 20;

  private static final Comparator<BlockOption> FINEST =
      Comparator.comparingInt(BlockOption::layers)
          .reversed()
          .thenComparingDouble(BlockOption::pace)
          .thenComparing(BlockOption::way);
  private static final Comparator<BlockOption> SOONEST =
      Comparator.comparingDouble(BlockOption::arrival).thenComparing(FINEST);

  /** The option chosen, and in words the part of the rule that chose it. */
  public record Verdict(BlockOption option, String rule) {}

  public Optional<Verdict> verdict() {
    return best(tolerable, 0, FINEST, "the finest and fastest in time")
        .or(() -> best(tolerable, BUFFER_SECONDS, SOONEST, "the least late at a tolerable quality"))
        .or(() -> best(1, 0, FINEST, "the finest in time, though below the tolerable quality"))
        .or(() -> best(1, NEVER_SECONDS, SOONEST, "the least late"));
  }

  /** The deadline, and the most that each source offered. */
  public String inWords() {
    Map<String, BlockOption> finest = new LinkedHashMap<>();
    for (BlockOption option : options) {
      finest.merge(option.source() + option.name(), option, BinaryOperator.minBy(FINEST));
    }
    return String.format(Locale.ROOT, "due in %.1f s", Math.max(0, due))
        + finest.values().stream()
            .map(option -> "; " + option.inWords())
            .collect(Collectors.joining());
  }

  private Optional<Verdict> best(
      int layers, double lateness, Comparator<BlockOption> order, String rule) {
    return options.stream()
        .filter(
            option -> option.layers() >= layers && option.arrival() <= Math.max(0, due) + lateness)
        .min(order)
        .map(option -> new Verdict(option, rule));
  }

  public Optional<BlockOption> peerOption() {
    return verdict().map(Verdict::option).filter(BlockOption::isPeer);
  }

  /**
   * For how many seconds the verdict stands if no estimate changes: until some option becomes too
   * late for a rule.
   */
  public double secondsUnchanged() {
    return options.stream()
        .flatMapToDouble(
            option ->
                DoubleStream.of(0, BUFFER_SECONDS, NEVER_SECONDS)
                    .map(lateness -> due + lateness - option.arrival()))
        .filter(seconds -> seconds >= 0 && seconds < due)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }
}
