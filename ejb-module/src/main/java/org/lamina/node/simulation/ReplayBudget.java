package org.lamina.node.simulation;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.function.IntSupplier;
import org.lamina.node.simulation.model.Simulation;

/** The time and the heap that one attempt at both replays may take. */
final class ReplayBudget implements Simulation.Guard {
  private static final long COUNT_EVERY_NANOS = 20_000_000;

  private final long deadline;
  private final int blocks;
  private long nextCount = System.nanoTime();

  /** The replay needs more than it is allowed. */
  static final class Spent extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  ReplayBudget(Duration time, int blocks) {
    deadline = System.nanoTime() + time.toNanos();
    this.blocks = blocks;
  }

  @Override
  public void check(IntSupplier blocksHeld) {
    long now = System.nanoTime();
    if (now - nextCount >= 0) {
      nextCount = now + COUNT_EVERY_NANOS;
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException();
      }
      if (now - deadline >= 0 || blocksHeld.getAsInt() > blocks) {
        throw new Spent();
      }
    }
  }
}
