package org.lamina.lab.bench;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.figure.Table;
import org.lamina.lab.figure.Timings;
import org.lamina.lab.load.BackgroundAudience;
import org.lamina.lab.load.Probe;
import org.lamina.lab.load.RandomVisitors;
import org.lamina.lab.load.Tally;
import org.lamina.lab.rig.OriginProcess;

/** How soon a viewer has its first key frame: on a hit, after a seek, and on a miss. */
record Starts(Bench bench, MeasuredNode node) {
  private static final int PLAYING = 500;
  private static final int ARRIVALS_A_SECOND = 50;
  private static final int MISSES = 40;
  private static final Duration GLANCE = Duration.ofMillis(300);

  List<Finding> run() throws IOException, InterruptedException {
    List<Finding> findings = new ArrayList<>(hits());
    node.awaitQuiet();
    findings.addAll(misses("GStreamer", bench.gstreamer()));
    findings.addAll(misses("the bare server", bench.bare()));
    return findings;
  }

  private List<Finding> hits() throws IOException, InterruptedException {
    Plan plan = bench.plan();
    var starts = new Timings();
    var seeks = new Timings();
    var measuring = new AtomicBoolean();
    try (BackgroundAudience playing = bench.play(plan.visits(node.warmTitles(), PLAYING));
        var visitors =
            new RandomVisitors(
                ARRIVALS_A_SECOND,
                1,
                (random, others) -> {
                  boolean counts = measuring.get();
                  visit(random, counts ? starts : new Timings(), counts ? seeks : new Timings());
                })) {
      node.runFor(plan.warmUp());
      Tally before = playing.tally();
      int pauses = node.pauses().all().size();
      measuring.set(true);
      node.runFor(plan.window());
      measuring.set(false);
      List<Finding> findings = new ArrayList<>();
      findings.add(
          Finding.check(
              "arrivals that were timed",
              starts.count(),
              "none fails",
              visitors.faults().isEmpty()));
      findings.addAll(judge("connect to key frame", starts));
      findings.addAll(judge("seek to key frame", seeks));
      findings.add(
          BenchReport.undisturbed(
              PLAYING + " viewers meanwhile", playing.tally().minus(before), playing.faults()));
      findings.add(BenchReport.pause(node.pauses().longestAfter(pauses)));
      return findings;
    }
  }

  private void visit(Random random, Timings starts, Timings seeks) throws IOException {
    List<URI> titles = node.warmTitles();
    try (var probe = new Probe(titles.get(random.nextInt(titles.size())), Plan.position(random))) {
      starts.add(probe.start());
      probe.watch(GLANCE);
      seeks.add(probe.seek(Plan.position(random)));
      probe.leave();
    }
  }

  private static List<Finding> judge(String what, Timings times) {
    return List.of(
        BenchReport.atMost(what + ", median", times.median(), 5),
        BenchReport.atMost(what + ", 99%", times.percentile(99), 25));
  }

  /** Times starts at the origin and through the node in turn. A new query makes each a miss. */
  private List<Finding> misses(String server, OriginProcess origin)
      throws IOException, InterruptedException {
    URI through = node.register(origin.base());
    List<Finding> findings = new ArrayList<>();
    for (Duration position : List.of(Duration.ZERO, Duration.ofMillis(20_500))) {
      var direct = new Timings();
      var missed = new Timings();
      for (int i = 0; i < MISSES; i++) {
        direct.add(time(origin.base().resolve("title-0.mp4"), position));
        missed.add(
            time(through.resolve("title-0.mp4?" + position.toSeconds() + "=" + i), position));
      }
      String what =
          "a miss at %s s adds to the %s ms of %s"
              .formatted(position.toSeconds(), Table.decimal(direct.median(), 1), server);
      findings.add(BenchReport.atMost(what, missed.median() - direct.median(), 20));
    }
    origin.process().stop();
    return findings;
  }

  private Duration time(URI title, Duration position) throws IOException, InterruptedException {
    node.runFor(Duration.ofMillis(100));
    try (var probe = new Probe(title, position)) {
      Duration time = probe.start();
      probe.leave();
      return time;
    }
  }
}
