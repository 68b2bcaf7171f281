package org.lamina.lab.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;
import org.lamina.lab.figure.LineChart;
import org.lamina.lab.figure.ScenarioResult;
import org.lamina.lab.figure.Table;
import org.lamina.node.simulation.model.PlannedViewing;
import org.lamina.node.simulation.model.Play;
import org.lamina.node.simulation.model.SimulatedTitle;
import org.lamina.node.simulation.model.Workload;

/** The experiment of Rejaie and Kangasharju (2001, section 4), from a layered source. */
final class Mocha {
  static final double CACHE_SHARE = 0.3;

  private static final int TITLES = 50;
  private static final int VIEWINGS = 5000;
  private static final int LAYERS = 6;
  private static final int FEW_LAYERS = 2;
  private static final double TAKING_ALL = 0.7;

  /** 6 kbit/s. */
  private static final double LAYER_BYTES_PER_SECOND = 750;

  /** The paper gives no rate. At this one about one viewing is under way at a time. */
  private static final double GAP_SECONDS = 100;

  private static final List<String> CHARTED =
      List.of("default", "rejaie", "segment-lru", "clairvoyant");
  private static final int RANKS_IN_ROW = 5;

  private Mocha() {}

  /** Its titles are in order of popularity. */
  static Workload workload(long seed) {
    Random random = Demand.random(seed);
    Demand demand = new Demand(random, TITLES);
    double[] rates = new double[LAYERS];
    Arrays.fill(rates, LAYER_BYTES_PER_SECOND);
    List<SimulatedTitle> titles = new ArrayList<>();
    for (int rank = 0; rank < TITLES; rank++) {
      titles.add(
          new SimulatedTitle(
              "title-" + rank, demand.length(30, 180), Demand.BLOCK, Demand.BLOCK, rates));
    }
    List<PlannedViewing> viewings = new ArrayList<>();
    for (int i = 0; i < VIEWINGS; i++) {
      SimulatedTitle title = titles.get(demand.nextRank());
      int layers = random.nextDouble() < TAKING_ALL ? LAYERS : FEW_LAYERS;
      viewings.add(
          new PlannedViewing(
              title,
              List.of(new Play(demand.nextArrival(GAP_SECONDS), 0, title.duration(), layers))));
    }
    return new Workload(titles, viewings, true);
  }

  static List<Contender> contenders() {
    return Contender.all(List.of(Contender.ENDLESS));
  }

  static ScenarioResult run(List<Long> seeds) {
    Comparison comparison =
        Comparison.of(contenders(), seeds.stream().map(Mocha::workload).toList(), CACHE_SHARE);
    List<Score> charted = CHARTED.stream().map(comparison::named).toList();
    LineChart chart =
        new LineChart(
            "Cached quality by popularity",
            "title's rank in popularity",
            "layers on disk, mean over the run");
    charted.forEach(score -> chart.add(score.name(), 1, quality(score)));
    return new ScenarioResult(
        List.of(
            "50 titles of 30 to 180 s in 6 equal layers, from a layered source; a cache of 30%.\n"
                + "5000 Zipf(1) viewings; 70% take 6 layers and the rest 2.",
            comparison.table(false).aligned(),
            comparison.verdict(),
            "Layers on disk by rank in popularity, and Spearman's correlation of the two:",
            qualityTable(charted).aligned()),
        comparison.table(true),
        Map.of(
            "mocha-origin-bytes.svg", comparison.chart("Mocha's workload, from a layered source"),
            "mocha-quality.svg", chart.svg()));
  }

  /** The mean number of layers on disk, by rank. */
  static double[] quality(Score score) {
    return IntStream.range(0, TITLES)
        .mapToDouble(rank -> LAYERS * score.mean(outcome -> outcome.cachedShares().get(rank)))
        .toArray();
  }

  /** 1 if the more popular of any two titles has the higher quality. */
  static double correlation(Score score) {
    double[] popularity = IntStream.range(0, TITLES).mapToDouble(rank -> -rank).toArray();
    return new SpearmansCorrelation().correlation(popularity, quality(score));
  }

  private static Table qualityTable(List<Score> scores) {
    Table table =
        new Table(Stream.concat(Stream.of("ranks"), scores.stream().map(Score::name)).toList());
    for (int first = 0; first < TITLES; first += RANKS_IN_ROW) {
      int from = first;
      addRow(
          table,
          (from + 1) + "-" + (from + RANKS_IN_ROW),
          scores,
          score ->
              Arrays.stream(quality(score), from, from + RANKS_IN_ROW).average().orElseThrow());
    }
    addRow(table, "correlation", scores, Mocha::correlation);
    return table;
  }

  private static void addRow(
      Table table, String name, List<Score> scores, ToDoubleFunction<Score> figure) {
    table.add(
        Stream.concat(
                Stream.of(name),
                scores.stream().map(score -> Table.decimal(figure.applyAsDouble(score), 2)))
            .toArray());
  }
}
