package org.lamina.node.simulation.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicies;
import org.lamina.node.policy.Policy;

/** Plays a workload through a node that starts empty. The same input gives the same outcome. */
public final class Simulation {
  private static final long TICK = 1_000_000;

  /** How often in a run the cache's content is looked at. */
  private static final int SAMPLES = 200;

  private final Workload workload;
  private final SimulatedNode node;
  private final @Nullable Clairvoyant oracle;
  private final Guard guard;
  private long nextTick;

  /** Is asked in every simulated second, and ends the run by throwing. */
  public interface Guard {
    /** Counting the blocks on disk takes a step for each title. */
    void check(IntSupplier blocksHeld);
  }

  private Simulation(Workload workload, Policy policy, @Nullable Clairvoyant oracle, Guard guard) {
    this.workload = workload;
    this.oracle = oracle;
    this.guard = guard;
    ReplacementPolicies.Factory factory =
        oracle == null ? ReplacementPolicies::create : (name, setup) -> oracle;
    node = new SimulatedNode(workload, policy, factory);
  }

  /** With the replacement that the policy names. */
  public static SimulationResult run(Workload workload, Policy policy) {
    return run(workload, policy, blocks -> {});
  }

  /** The same, for as long as a guard allows. */
  public static SimulationResult run(Workload workload, Policy policy, Guard guard) {
    return new Simulation(workload, policy, null, guard).run();
  }

  /** With {@link Clairvoyant} replacement. */
  public static SimulationResult clairvoyant(Workload workload, Policy policy) {
    return new Simulation(workload, policy, new Clairvoyant(workload), blocks -> {}).run();
  }

  /** With a disk that never fills. No victim is ever asked for, so the cheapest policy will do. */
  public static SimulationResult unbounded(Workload workload, Policy policy) {
    return run(
        workload, policy.with(Map.of("cacheBytes", Long.MAX_VALUE, "replacement", "title-lru")));
  }

  private SimulationResult run() {
    List<PlannedViewing> viewings = workload.viewings();
    double[] shares = new double[workload.titles().size()];
    int samples = 0;
    for (int i = 0; i < viewings.size(); i++) {
      passTime(viewings.get(i).startsAt());
      if (i % Math.max(1, viewings.size() / SAMPLES) == 0) {
        Arrays.setAll(
            shares, title -> shares[title] + node.cachedShare(workload.titles().get(title)));
        samples++;
      }
      new SimulatedPlayer(node, new UUID(0, i), viewings.get(i), oracle).start();
    }
    while (!node.events.isEmpty()) {
      passTime(nextTick);
    }
    if (node.isBusy()) {
      throw new IllegalStateException("a viewing waits for a block that nothing brings");
    }
    int taken = samples;
    return node.outcome(Arrays.stream(shares).map(sum -> sum / taken).boxed().toList());
  }

  /**
   * An idle node gets only the last tick of its idle time, so that a year's nights cost nothing.
   */
  private void passTime(long until) {
    while (nextTick <= until) {
      if (!node.isBusy()) {
        nextTick = until / TICK * TICK;
      }
      node.events.runUntil(nextTick);
      node.tick();
      guard.check(node::blocksHeld);
      nextTick += TICK;
    }
    node.events.runUntil(until);
  }
}
