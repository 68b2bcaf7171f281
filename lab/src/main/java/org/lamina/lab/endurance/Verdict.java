package org.lamina.lab.endurance;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.lamina.lab.rig.Node;

/** How a run ends. */
final class Verdict {
  /** A check of something that settles by itself. */
  interface Check {
    List<String> faults() throws IOException, InterruptedException;
  }

  private static final int SHOWN = 30;

  private Verdict() {}

  /** Repeats a check until it passes or the time is up, and returns its last faults. */
  static List<String> settled(Node node, Duration limit, Check check)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    List<String> faults = check.faults();
    while (!faults.isEmpty() && System.nanoTime() - start < limit.toNanos()) {
      node.launcher().runFor(Duration.ofSeconds(1));
      faults = check.faults();
    }
    return faults;
  }

  /** Prints the faults, or else the claim that has held, and returns the exit status. */
  static int announce(List<String> faults, String claim) {
    faults.stream().limit(SHOWN).forEach(fault -> System.out.println("  " + fault));
    System.out.println(
        faults.isEmpty()
            ? "PASSED: " + claim
            : "FAILED with " + faults.size() + " faults, the first: " + faults.get(0));
    return faults.isEmpty() ? 0 : 1;
  }
}
