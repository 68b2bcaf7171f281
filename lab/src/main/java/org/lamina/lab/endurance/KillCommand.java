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
import org.lamina.lab.load.Crowd;
import org.lamina.lab.load.Remote;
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
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  @Option(names = "--rounds", paramLabel = "N", description = "Kills (${DEFAULT-VALUE}).")
  int rounds = 20;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Of the moments and the viewers' choices (random).")
  long seed = new Random().nextInt(1_000_000);

  @Option(names = "--keep", description = "Keep the run's folder, with the node's home.")
  boolean keep;

  private final Witnesses witnesses = new Witnesses();
  private final Semaphore endings = new Semaphore(0);

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (rounds < 1) {
      throw new IOException("--rounds must be at least 1");
    }
    System.out.println("seed: " + seed);
    var random = new Random(seed);
    try (Workspace workspace = Workspace.open(keep)) {
      Stage stage = Stage.build(workspace);
      Path home = workspace.home();
      Node node = stage.start("");
      stage.configure(node);
      List<String> faults = new ArrayList<>();
      List<Victims> turns = List.of(Victims.values());
      for (int round = 1; round <= rounds && faults.isEmpty(); round++) {
        String kill = killUnderLoad(node, turns.get((round - 1) % turns.size()), random);
        node = stage.start("");
        faults.addAll(Verdict.settled(node, PATIENCE, () -> Stock.take(home).disagreements()));
        faults.addAll(Verdict.settled(node, PATIENCE, () -> witnesses.contradictions(home)));
        System.out.printf(
            "round %d: %s; %d files, %d finished viewings so far, %d faults%n",
            round,
            kill,
            Stock.take(home).files().size(),
            witnesses.atLeast(Witnesses.Seen.FINISHED),
            faults.size());
      }
      System.out.println("viewings seen to start: " + witnesses.atLeast(Witnesses.Seen.STARTED));
      System.out.println("viewings seen to finish: " + witnesses.atLeast(Witnesses.Seen.FINISHED));
      System.out.println("viewings in the audit: " + Witnesses.count(home, "true").size());
      System.out.println("of them interrupted: " + Witnesses.count(home, "interrupted").size());
      faults.addAll(stage.checkLoad());
      return Verdict.announce(
          faults, "files and tables agreed after " + rounds + " kills, and no record was lost");
    }
  }

  /** Returns once the launcher has ended, with what was done in words. */
  private String killUnderLoad(Node node, Victims victims, Random random)
      throws IOException, InterruptedException {
    Duration delay = Duration.ofMillis(random.nextInt(4_000, 16_000));
    boolean atAnEnding = random.nextBoolean();
    var crowd = new Crowd(ARRIVALS_A_SECOND, random.nextLong(), (own, others) -> view(node, own));
    try (crowd) {
      awaitEnding(crowd);
      node.launcher().runFor(delay);
      List<ProcessHandle> processes = victims.of(node);
      if (atAnEnding) {
        awaitEnding(crowd);
      }
      crowd.closeDoors();
      processes.forEach(ProcessHandle::destroyForcibly);
    }
    node.launcher().awaitEnd(PATIENCE.multipliedBy(2));
    return "killed "
        + victims.inWords()
        + " after "
        + delay.toMillis()
        + " ms"
        + (atAnEnding ? ", at a TEARDOWN's answer" : "")
        + (crowd.faults().isEmpty() ? "" : ", with failed viewings " + crowd.faults());
  }

  private void awaitEnding(Crowd crowd) throws IOException, InterruptedException {
    endings.drainPermits();
    if (!endings.tryAcquire(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
      throw new IOException("no viewing finished within a minute: " + crowd.faults());
    }
  }

  /** One viewing in four lasts long enough for its fill to store blocks. */
  private void view(Node node, Random random) throws IOException {
    String player = "viewer-" + UUID.randomUUID();
    Remote.Carriage carriage = random.nextInt(4) == 0 ? Remote.Carriage.UDP : Remote.Carriage.TCP;
    witnesses.saw(player, Witnesses.Seen.ASKED);
    try (var remote = new Remote(Stage.title(node, random), player, carriage)) {
      remote.connect();
      try {
        remote.setUp();
      } finally {
        if (remote.hasSession()) {
          witnesses.saw(player, Witnesses.Seen.STARTED);
        }
      }
      remote.press("PLAY", "Range: npt=" + 10 * random.nextInt(Stage.TITLE_SECONDS / 10) + "-");
      remote.watch(
          Duration.ofMillis(
              random.nextInt(4) == 0 ? random.nextInt(4000, 9000) : random.nextInt(1000)));
      remote.press("TEARDOWN");
      witnesses.saw(player, Witnesses.Seen.FINISHED);
      endings.release();
    }
  }
}
