package org.lamina.lab.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.lamina.lab.figure.ScenarioResult;
import org.lamina.node.simulation.model.PlannedViewing;
import org.lamina.node.simulation.model.Play;
import org.lamina.node.simulation.model.SimulatedTitle;
import org.lamina.node.simulation.model.Workload;

/**
 * Ordinary video from an ordinary server: whole-block fills, early leavers, drifting popularity.
 */
final class StockOrigin {
  private static final double CACHE_SHARE = 0.3;

  private static final int TITLES = 50;
  private static final int VIEWINGS = 3000;
  private static final double GAP_SECONDS = 100;
  private static final double LEAVING_EARLY = 0.6;

  /** Those who leave early do so after this share of the title, on average. */
  private static final double MEAN_STAY = 0.25;

  /** After so many viewings a new title comes in, at any rank, and the least popular retires. */
  private static final int VIEWINGS_PER_RELEASE = 50;

  /** 2 Mbit/s. */
  private static final double BYTES_PER_SECOND = 250_000;

  /** Of a lecture in H.264: key frames, the two halves of the other references, and the rest. */
  private static final List<Double> LAYER_SHARES = List.of(0.09, 0.28, 0.28, 0.35);

  private static final List<Long> WINDOWS = List.of(3600L, 6 * 3600L, 24 * 3600L);

  private StockOrigin() {}

  static Workload workload(long seed) {
    Random random = Demand.random(seed);
    Demand demand = new Demand(random, TITLES);
    List<SimulatedTitle> titles = new ArrayList<>();
    while (titles.size() < TITLES) {
      titles.add(title(titles.size(), demand));
    }
    List<SimulatedTitle> byRank = new ArrayList<>(titles);
    List<PlannedViewing> viewings = new ArrayList<>();
    for (int i = 1; i <= VIEWINGS; i++) {
      if (i % VIEWINGS_PER_RELEASE == 0) {
        SimulatedTitle release = title(titles.size(), demand);
        titles.add(release);
        byRank.remove(TITLES - 1);
        byRank.add(demand.nextRank(), release);
      }
      SimulatedTitle title = byRank.get(demand.nextRank());
      long stay = random.nextDouble() < LEAVING_EARLY ? earlyExit(title, random) : title.duration();
      viewings.add(
          new PlannedViewing(
              title, List.of(new Play(demand.nextArrival(GAP_SECONDS), 0, stay, title.layers()))));
    }
    return new Workload(titles, viewings, false);
  }

  static List<Contender> contenders() {
    return Contender.all(WINDOWS);
  }

  /**
   * The cache's size as a share of all titles of a run, of which only some are on offer at once.
   */
  static double cacheShare() {
    return CACHE_SHARE * TITLES / (TITLES + VIEWINGS / (double) VIEWINGS_PER_RELEASE);
  }

  static ScenarioResult run(List<Long> seeds) {
    Comparison comparison =
        Comparison.of(
            contenders(), seeds.stream().map(StockOrigin::workload).toList(), cacheShare());
    return new ScenarioResult(
        List.of(
            """
            50 titles of 30 to 180 s at a time, from a stock origin; a cache of 30% of them.
            3000 Zipf(1) viewings; 60% leave early, and after every 50 a new title pushes the others down.
            A policy with a window has the best of 1, 6 and 24 hours.
            """,
            comparison.table(false).aligned(), comparison.verdict()),
        comparison.table(true),
        Map.of(
            "stock-origin-bytes.svg",
            comparison.chart("A stock origin, early leavers and drifting popularity")));
  }

  private static SimulatedTitle title(int number, Demand demand) {
    double[] rates = LAYER_SHARES.stream().mapToDouble(share -> share * BYTES_PER_SECOND).toArray();
    return new SimulatedTitle(
        "title-" + number, demand.length(30, 180), Demand.BLOCK, Demand.BLOCK, rates);
  }

  /** Exponential, drawn again if it falls past the end. */
  private static long earlyExit(SimulatedTitle title, Random random) {
    double share;
    do {
      share = -Math.log(1 - random.nextDouble()) * MEAN_STAY;
    } while (share >= 1);
    return Math.max(1, Math.round(share * title.duration()));
  }
}
