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

/** What fills, and titles that must be read from the disk, do to viewers of warm titles. */
record Disturbance(Bench bench, MeasuredNode node) {
  private static final int WARM = 500;
  private static final int FILLS = 100;
  private static final int COLD = 100;

  List<Finding> run() throws IOException, InterruptedException {
    Plan plan = bench.plan();
    OriginProcess origin = bench.bare();
    URI missing = node.register(origin.base());
    List<Visit> newcomers = new ArrayList<>();
    for (int i = 0; i < FILLS; i++) {
      newcomers.add(new Visit(missing.resolve(BenchTitles.name(i)), Duration.ZERO, Duration.ZERO));
    }
    plan.visits(node.spareTitles(), COLD)
        .forEach(visit -> newcomers.add(new Visit(visit.title(), Duration.ZERO, visit.position())));
    forgetSpareTitles();
    try (BackgroundAudience warm = bench.play(plan.visits(node.warmTitles(), WARM))) {
      node.runFor(plan.warmUp());
      Tally before = warm.tally();
      long read = node.bytesReadFromDisk();
      int pauses = node.pauses().all().size();
      try (BackgroundAudience others = bench.play(newcomers)) {
        node.runFor(plan.window());
        long filled = node.titlesStoredOf(missing);
        long megabytes = (node.bytesReadFromDisk() - read) / 1_000_000;
        return List.of(
            Finding.check("titles being stored", filled, "" + FILLS, filled == FILLS),
            Finding.check("read from the disk", megabytes + " MB", "some", megabytes > 0),
            BenchReport.undisturbed(
                WARM + " warm viewers", warm.tally().minus(before), warm.faults()),
            BenchReport.undisturbed(
                    "the " + newcomers.size() + " others", others.tally(), others.faults())
                .judgedIf(false),
            BenchReport.pause(node.pauses().longestAfter(pauses)));
      }
    } finally {
      origin.process().stop();
    }
  }

  /** Drops the spare titles' files from the page cache, which needs no privilege. */
  private void forgetSpareTitles() throws IOException, InterruptedException {
    var find = new ProcessBuilder("find");
    node.spareFolders().forEach(folder -> find.command().add(folder.toString()));
    find.command()
        .addAll(
            List.of("-type f -exec dd if={} iflag=nocache count=0 status=none ;".split(" ", -1)));
    bench.workspace().start("find", find).finish("empty the page cache");
  }
}
