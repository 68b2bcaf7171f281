package org.lamina.lab.endurance;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.lamina.lab.load.RandomVisitors;
import org.lamina.lab.load.ScriptedViewer;
import org.lamina.lab.rig.Node;
import org.lamina.lab.rig.Workspace;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code lamina bench kill}. */
@Command(
    name = "kill",
    sortOptions = false,
    description = {
      "Kills a node under load again and again, and compares its files, its tables and what its viewers saw.",
      "Ends with status 1 if files and tables disagree, or a viewing's record is lost, doubled or wrong."
    })
public final class KillCommand implements Callable<Integer> {
  private static final double ARRIVALS_A_SECOND = 5;
  private static final Duration TIMEOUT = Duration.ofMinutes(1);

  @Option(names = "--rounds", paramLabel = "N", description = "Kills (${DEFAULT-VALUE}).")
  int rounds = 20;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Of the moments and the viewers' choices (random).")
  long seed = new Random().nextInt(1_000_000);

  @Option(names = "--keep", description = "Keep the run's folder, with the node's home.")
  boolean keep;

  private final SeenViewings seenViewings = new SeenViewings();
  private final Semaphore endings = new Semaphore(0);

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (rounds < 1) {
      throw new IOException("--rounds must be at least 1");
    }
    System.out.println("seed: " + seed);
    var random = new Random(seed);
    try (Workspace workspace = Workspace.open(keep)) {
      EnduranceRig rig = EnduranceRig.build(workspace);
      Path home = workspace.home();
      Node node = rig.start("");
      rig.configure(node);
      List<String> faults = new ArrayList<>();
      List<KillTargets> turns = List.of(KillTargets.values());
      for (int round = 1; round <= rounds && faults.isEmpty(); round++) {
        String kill = killUnderLoad(node, turns.get((round - 1) % turns.size()), random);
        node = rig.start("");
        faults.addAll(
            Verdict.settled(node, TIMEOUT, () -> SegmentInventory.take(home).disagreements()));
        faults.addAll(Verdict.settled(node, TIMEOUT, () -> seenViewings.contradictions(home)));
        System.out.printf(
            "round %d: %s; %d files, %d finished viewings so far, %d faults%n",
            round,
            kill,
            SegmentInventory.take(home).files().size(),
            seenViewings.atLeast(SeenViewings.Seen.FINISHED),
            faults.size());
      }
      System.out.println(
          "viewings seen to start: " + seenViewings.atLeast(SeenViewings.Seen.STARTED));
      System.out.println(
          "viewings seen to finish: " + seenViewings.atLeast(SeenViewings.Seen.FINISHED));
      System.out.println("viewings in the audit: " + SeenViewings.count(home, "true").size());
      System.out.println("of them interrupted: " + SeenViewings.count(home, "interrupted").size());
      faults.addAll(rig.checkLoad());
      return Verdict.announce(
          faults, "files and tables agreed after " + rounds + " kills, and no record was lost");
    }
  }

  /** Returns once the launcher has ended, with what was done in words. */
  private String killUnderLoad(Node node, KillTargets targets, Random random)
      throws IOException, InterruptedException {
    Duration delay = Duration.ofMillis(random.nextInt(4_000, 16_000));
    boolean atAnEnding = random.nextBoolean();
    var visitors =
        new RandomVisitors(ARRIVALS_A_SECOND, random.nextLong(), (own, others) -> view(node, own));
    try (visitors) {
      awaitEnding(visitors);
      node.launcher().runFor(delay);
      List<ProcessHandle> processes = targets.of(node);
      if (atAnEnding) {
        awaitEnding(visitors);
      }
      visitors.stopArrivals();
      processes.forEach(ProcessHandle::destroyForcibly);
    }
    node.launcher().awaitEnd(TIMEOUT.multipliedBy(2));
    return "killed %s after %s ms%s%s"
        .formatted(
            targets.inWords(),
            delay.toMillis(),
            atAnEnding ? ", at a TEARDOWN's answer" : "",
            visitors.faults().isEmpty() ? "" : ", with failed viewings " + visitors.faults());
  }

  private void awaitEnding(RandomVisitors visitors) throws IOException, InterruptedException {
    endings.drainPermits();
    if (!endings.tryAcquire(TIMEOUT.toSeconds(), TimeUnit.SECONDS)) {
      throw new IOException("no viewing finished within a minute: " + visitors.faults());
    }
  }

  /** One viewing in four lasts long enough for its fill to store blocks. */
  private void view(Node node, Random random) throws IOException {
    String player = "viewer-" + UUID.randomUUID();
    ScriptedViewer.Delivery delivery =
        random.nextInt(4) == 0 ? ScriptedViewer.Delivery.UDP : ScriptedViewer.Delivery.TCP;
    seenViewings.saw(player, SeenViewings.Seen.ASKED);
    try (var viewer = new ScriptedViewer(EnduranceRig.title(node, random), player, delivery)) {
      viewer.connect();
      try {
        viewer.setUp();
      } finally {
        if (viewer.hasSession()) {
          seenViewings.saw(player, SeenViewings.Seen.STARTED);
        }
      }
      viewer.request(
          "PLAY", "Range: npt=" + 10 * random.nextInt(EnduranceRig.TITLE_SECONDS / 10) + "-");
      viewer.watch(
          Duration.ofMillis(
              random.nextInt(4) == 0 ? random.nextInt(4000, 9000) : random.nextInt(1000)));
      viewer.request("TEARDOWN");
      seenViewings.saw(player, SeenViewings.Seen.FINISHED);
      endings.release();
    }
  }
}
