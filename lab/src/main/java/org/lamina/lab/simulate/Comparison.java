package org.lamina.lab.simulate;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.lamina.lab.figure.BarChart;
import org.lamina.lab.figure.Table;
import org.lamina.node.simulation.model.SimulationResult;
import org.lamina.node.simulation.model.Workload;

/** Contenders on the same workloads, each at the best of its settings. */
record Comparison(List<Score> scores, int viewings) {

  /**
   * @param cacheShare of each workload's library
   */
  static Comparison of(List<Contender> contenders, List<Workload> workloads, double cacheShare) {
    int seeds = workloads.size();
    List<SimulationResult> outcomes =
        IntStream.range(0, contenders.size() * seeds)
            .parallel()
            .mapToObj(
                run -> {
                  Workload workload = workloads.get(run % seeds);
                  return contenders
                      .get(run / seeds)
                      .run(workload, Math.round(workload.libraryBytes() * cacheShare));
                })
            .toList();
    Map<String, Score> best = new LinkedHashMap<>();
    for (int i = 0; i < contenders.size(); i++) {
      Score score = new Score(contenders.get(i), outcomes.subList(i * seeds, (i + 1) * seeds));
      best.merge(score.name(), score, (one, other) -> other.ratio() < one.ratio() ? other : one);
    }
    return new Comparison(List.copyOf(best.values()), workloads.get(0).viewings().size());
  }

  Score named(String name) {
    return scores.stream().filter(score -> score.name().equals(name)).findFirst().orElseThrow();
  }

  Score ours() {
    return named(Contender.DEFAULT.name());
  }

  /** The best online policy but ours. */
  Score rival() {
    return scores.stream()
        .filter(score -> score.contender().kind() == Contender.Kind.ONLINE)
        .filter(score -> !score.contender().equals(Contender.DEFAULT))
        .min(Comparator.comparingDouble(Score::ratio))
        .orElseThrow();
  }

  Table table(boolean forProgram) {
    Table table =
        forProgram
            ? new Table(
                "policy",
                "origin_byte_ratio",
                "lowest",
                "highest",
                "written_byte_ratio",
                "fills_per_viewing",
                "window")
            : new Table(
                "policy",
                "origin byte ratio",
                "lowest",
                "highest",
                "written/delivered",
                "fills/viewing",
                "window");
    int places = forProgram ? 4 : 3;
    for (Score score : scores) {
      table.add(
          score.name(),
          Table.decimal(score.ratio(), places),
          Table.decimal(score.ratios().min().orElseThrow(), places),
          Table.decimal(score.ratios().max().orElseThrow(), places),
          Table.decimal(
              score.mean(outcome -> outcome.writtenBytes() / (double) outcome.deliveredBytes()),
              places),
          Table.decimal(score.mean(SimulationResult::fills) / viewings, 2),
          score.contender().window());
    }
    return table;
  }

  String verdict() {
    return "default takes "
        + Table.decimal(ours().ratio() / named("segment-lru").ratio(), 3)
        + " of the origin bytes that segment-lru does, and "
        + Table.decimal(ours().ratio() / rival().ratio(), 3)
        + " of the best other online policy, "
        + rival().name()
        + ".";
  }

  String chart(String heading) {
    BarChart chart =
        new BarChart(heading, "bytes from the origin for each byte delivered (lower is better)");
    scores.stream()
        .sorted(Comparator.comparingDouble(Score::ratio).reversed())
        .forEach(score -> chart.add(score.name(), score.ratio(), tone(score.contender())));
    return chart.svg();
  }

  private static BarChart.Tone tone(Contender contender) {
    if (contender.kind() != Contender.Kind.ONLINE) {
      return BarChart.Tone.REFERENCE;
    }
    return contender.equals(Contender.DEFAULT) ? BarChart.Tone.OURS : BarChart.Tone.OTHER;
  }
}
