package org.lamina.lab.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.load.BackgroundAudience;
import org.lamina.lab.load.Transport;
import org.lamina.lab.rig.ResourceUse;

/** What a node holds when it is idle, and what each viewer adds. */
record MemoryUse(Bench bench, MeasuredNode node) {
  private static final int VIEWERS = 2000;
  private static final Duration SETTLING = Duration.ofMinutes(1);
  private static final Pattern SHARE = Pattern.compile("(?m)^Pss: +(\\d+) kB");

  List<Finding> run() throws IOException, InterruptedException {
    List<Finding> findings = new ArrayList<>(idle());
    ResourceUse before = ResourceUse.take(node.server(), bench.workspace());
    findings.add(perViewer(Transport.TCP, VIEWERS, before));
    // As many UDP viewers as two cores can serve.
    findings.add(perViewer(Transport.UDP, VIEWERS / (bench.offload() ? 2 : 4), before));
    return findings;
  }

  private List<Finding> idle() throws IOException, InterruptedException {
    node.runFor(SETTLING);
    Duration window = bench.plan().window();
    double before = CpuTime.familySeconds(node.launcher());
    node.runFor(window);
    double share = (CpuTime.familySeconds(node.launcher()) - before) / window.toSeconds();
    long bytes = resident(node.launcher());
    for (ProcessHandle process : node.launcher().descendants().toList()) {
      bytes += resident(process);
    }
    return List.of(
        Finding.check(
            "idle memory, with PostgreSQL and the launcher",
            bytes / 1_000_000 + " MB",
            "at most 1000 MB",
            bytes <= 1_000_000_000),
        Finding.figure("of that, the server's", resident(node.server()) / 1_000_000 + " MB"),
        Finding.timing(
            "idle CPU of the same, of a core",
            Finding.percent(share),
            "at most 2%",
            share <= 0.02));
  }

  private Finding perViewer(Transport transport, int viewers, ResourceUse before)
      throws IOException, InterruptedException {
    Plan plan = bench.plan();
    node.awaitQuiet();
    try (BackgroundAudience audience =
        BackgroundAudience.start(
            plan.visits(node.warmTitles(), viewers), transport, plan.startLimit())) {
      node.runFor(plan.warmUp());
      boolean playing = audience.faults().isEmpty();
      long each =
          (held(ResourceUse.take(node.server(), bench.workspace())) - held(before)) / viewers;
      return Finding.check(
          "each of " + viewers + " viewers over " + transport,
          each / 1000 + " kB",
          "at most 128 kB",
          playing && each <= 128_000);
    }
  }

  private static long held(ResourceUse census) {
    return census.total(ResourceUse.Resource.HEAP) + census.total(ResourceUse.Resource.DIRECT);
  }

  /** Memory that processes share is divided between them. */
  private static long resident(ProcessHandle process) throws IOException {
    try {
      Matcher share =
          SHARE.matcher(Files.readString(Path.of("/proc/" + process.pid() + "/smaps_rollup")));
      return share.find() ? 1024 * Long.parseLong(share.group(1)) : 0;
    } catch (IOException unreadable) {
      if (process.isAlive()) {
        throw unreadable;
      }
      return 0;
    }
  }
}
