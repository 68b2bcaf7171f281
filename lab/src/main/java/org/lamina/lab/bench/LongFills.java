package org.lamina.lab.bench;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.load.BackgroundAudience;
import org.lamina.lab.load.Tally;
import org.lamina.lab.load.Visit;
import org.lamina.lab.rig.OriginProcess;

/**
 * Whether a node keeps within its heap, and its warm viewers on time, while each of many fills
 * holds a minute of footage. It fails if the node ends.
 */
record LongFills(Bench bench, MeasuredNode node) {
  private static final int WARM = 20;
  private static final int COLD = 100;
  private static final Duration ARRIVAL = Duration.ofSeconds(10);

  /** Long enough for every fill to finish two blocks and write them to the disk. */
  private static final Duration WINDOW = Duration.ofSeconds(140);

  List<Finding> run() throws IOException, InterruptedException {

    OriginProcess origin = bench.bare(List.of(BenchTitles.withLongGops(bench.workspace())));
    URI missing = node.register(origin.base());
    List<Visit> warmVisits = new ArrayList<>();
    for (int i = 0; i < WARM; i++) {
      URI title = node.warmTitles().get(i);
      warmVisits.add(new Visit(title, Duration.ofMillis(97L * i), Duration.ofMillis(500)));
    }
    List<Visit> coldVisits = new ArrayList<>();
    for (int i = 0; i < COLD; i++) {
      URI title = missing.resolve(BenchTitles.name(i));
      coldVisits.add(new Visit(title, ARRIVAL.multipliedBy(i).dividedBy(COLD), Duration.ZERO));
    }
    try (BackgroundAudience warm = bench.play(warmVisits)) {
      node.runFor(bench.plan().warmUp());
      Tally before = warm.tally();
      int pauses = node.pauses().all().size();
      try (BackgroundAudience cold = bench.play(coldVisits)) {
        Tally started = cold.tally();
        node.runFor(WINDOW);
        Tally got = cold.tally().minus(started);
        Tally beside = warm.tally().minus(before);
        long filled = node.titlesStoredOf(missing);
        return List.of(
            Finding.check("titles being stored", filled, "" + COLD, filled == COLD),
            Finding.figure(
                "a cold viewer's rate",
                Finding.rate(8.0 * got.bytes() / COLD / WINDOW.toSeconds())),
            Finding.check(
                "cold viewers stopped",
                cold.faults().isEmpty() ? "none" : BenchReport.causes(cold.faults()),
                "none",
                cold.faults().isEmpty()),
            BenchReport.undisturbed(WARM + " warm viewers", beside, warm.faults()),
            BenchReport.undisturbed("the " + COLD + " cold viewers", got, cold.faults())
                .judgedIf(false),
            BenchReport.pause(node.pauses().longestAfter(pauses)).judgedIf(false));
      }
    } finally {
      origin.process().stop();
    }
  }
}
