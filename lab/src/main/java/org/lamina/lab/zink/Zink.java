package org.lamina.lab.zink;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.lamina.lab.figure.LineChart;
import org.lamina.lab.figure.ScenarioResult;
import org.lamina.lab.figure.Table;
import org.lamina.node.planner.strategy.prefetch.PrefetchPolicies;

/** The paper's comparison of the orders, and its experiment with a low initial quality. */
public final class Zink {
  private static final int VIDEOS = 1000;
  private static final int PERIOD = 5;

  /** The paper's case of a poor first transfer: 10 layers at most of an original with 17. */
  private static final int RICH_ORIGINAL = 17;

  private static final String AHEAD = "u-sg-llf";
  private static final String TOTALLY = "tu-sg-llf";

  final List<OrderTrial> orders =
      List.of(
          windowed("w-llf-5", "w-llf", 5),
          windowed("w-llf-10", "w-llf", 10),
          windowed("w-llf-50", "w-llf", 50),
          windowed("mocha-50", "mocha", 50),
          unrestricted("u-llf", OrderTrial.CACHED_LAYERS),
          unrestricted(AHEAD, OrderTrial.CACHED_LAYERS),
          unrestricted("u-ll-sgf", OrderTrial.CACHED_LAYERS),
          unrestricted(TOTALLY, OrderTrial.CACHED_LAYERS));
  final OrderTrial staircase = unrestricted(AHEAD, RICH_ORIGINAL);
  final OrderTrial cured = unrestricted(TOTALLY, RICH_ORIGINAL);

  Zink(List<Long> seeds, int videos) {
    trials().toList().parallelStream()
        .forEach(trial -> seeds.forEach(seed -> trial.run(seed, videos)));
  }

  public static ScenarioResult run(List<Long> seeds) {
    Zink zink = new Zink(seeds, VIDEOS);
    List<OrderTrial> poor = List.of(zink.staircase, zink.cured);
    return new ScenarioResult(
        List.of(
            VIDEOS * seeds.size()
                + " random videos of "
                + OrderTrial.SLOTS
                + " slots and 10 layers; bandwidth 2, offset 5.\n"
                + "W-LLF asks once a window; mocha-50 is a window of 50 that asks every 5 slots, as the rest do.\n"
                + "Before the viewing the spectrum is "
                + Table.decimal(zink.staircase.spectra()[0], 0)
                + "; lower is smoother.",
            table(zink.orders).aligned(),
            "The same videos, when the original has 17 layers. Asking only ahead builds a staircase:",
            table(poor).aligned()),
        zink.csv(),
        Map.of(
            "zink-spectrum.svg", spectra("Spectrum during a viewing, 10 layers", zink.orders),
            "zink-low-quality.svg",
                spectra("Spectrum during a viewing, 10 of 17 layers cached at most", poor),
            "zink-staircase.svg", zink.shapes(seeds.get(0))));
  }

  private Stream<OrderTrial> trials() {
    return Stream.concat(orders.stream(), Stream.of(staircase, cured));
  }

  private static Table table(List<OrderTrial> trials) {
    Table table =
        new Table(
            "order",
            "final spectrum",
            "lowest on the way",
            "mean quality",
            "in the last tenth",
            "late segments");
    for (OrderTrial trial : trials) {
      table.add(
          trial.name,
          Table.decimal(trial.finalSpectrum(), 0),
          Table.decimal(trial.lowestSpectrum(), 0),
          Table.decimal(trial.quality(0, OrderTrial.SLOTS), 2),
          Table.decimal(trial.quality(OrderTrial.SLOTS * 9 / 10, OrderTrial.SLOTS), 2),
          Table.percent(trial.lateShare()));
    }
    return table;
  }

  private Table csv() {
    Table table =
        new Table(
            "policy",
            "final_spectrum",
            "mean_quality",
            "late_share",
            "initial_spectrum",
            "lowest_spectrum",
            "original_layers");
    trials()
        .forEach(
            trial ->
                table.add(
                    trial.originalLayers == RICH_ORIGINAL
                        ? trial.name + "-low-quality"
                        : trial.name,
                    Table.decimal(trial.finalSpectrum(), 1),
                    Table.decimal(trial.quality(0, OrderTrial.SLOTS), 3),
                    Table.decimal(trial.lateShare(), 4),
                    Table.decimal(trial.spectra()[0], 1),
                    Table.decimal(trial.lowestSpectrum(), 1),
                    trial.originalLayers));
    return table;
  }

  private static String spectra(String heading, List<OrderTrial> trials) {
    LineChart chart =
        new LineChart(heading, "viewer's position, in slots", "mean spectrum (lower is smoother)");
    trials.forEach(trial -> chart.add(trial.name, OrderTrial.times(), trial.spectra()));
    return chart.svg();
  }

  private String shapes(long seed) {
    LineChart chart =
        new LineChart("One video of 17 layers, after a viewing", "slot", "layers cached");
    chart.addSteps("before", OrderTrial.next(OrderTrial.videos(seed)).heights());
    chart.shadeFirst();
    chart.addSteps(AHEAD, staircase.shapeAfter(OrderTrial.next(OrderTrial.videos(seed))));
    chart.addSteps(TOTALLY, cured.shapeAfter(OrderTrial.next(OrderTrial.videos(seed))));

    return chart.svg();
  }

  private static OrderTrial windowed(String name, String prefetch, int length) {
    return new OrderTrial(
        name,
        PrefetchPolicies.create(prefetch, new PrefetchPolicies.Terms(length, PERIOD)),
        OrderTrial.CACHED_LAYERS);
  }

  private static OrderTrial unrestricted(String name, int originalLayers) {
    return new OrderTrial(
        name,
        PrefetchPolicies.create(name, new PrefetchPolicies.Terms(PERIOD, PERIOD)),
        originalLayers);
  }
}
