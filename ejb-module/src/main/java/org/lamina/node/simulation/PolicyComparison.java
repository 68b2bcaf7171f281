package org.lamina.node.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.lamina.node.policy.Policy;
import org.lamina.node.policy.PolicyChange;
import org.lamina.node.simulation.model.Simulation;
import org.lamina.node.simulation.model.SimulationResult;
import org.lamina.node.simulation.model.Workload;
import org.lamina.node.viewing.HistoryTable.Line;

/**
 * Two policies on the same viewings.
 *
 * @param members how many caches serve those viewings together
 */
record PolicyComparison(Policy current, Policy edited, int members) {
  private static final int ATTEMPTS = 3;

  /** Below this many viewings, chance decides much. */
  private static final int FEW = 100;

  private static final Set<String> OF_PREFETCH =
      Set.of("prefetch", "prefetchBlocks", "periodBlocks", "lookAheadBlocks", "backgroundFills");

  /** Any field that is in neither set counts as one that the simulator cannot judge. */
  private static final Set<String> OF_STORAGE =
      Set.of(
          "cacheBytes",
          "highWaterPercent",
          "lowWaterPercent",
          "replacement",
          "popularity",
          "popularityWindowSeconds",
          "halfLifeSeconds",
          "layerWeights",
          "headBlocks",
          "headPopularity");

  /** An attempt that exceeds its budget is made again on a quarter of the sample. */
  Estimate on(HistorySample sample, Supplier<Simulation.Guard> budget) {
    if (sample.lines().isEmpty() && !sample.isCut()) {
      return none("There is no history to replay yet. A viewing enters it when it ends.");
    }
    for (int attempt = 0; attempt < ATTEMPTS && !sample.lines().isEmpty(); attempt++) {
      Workload workload = sample.workload();
      if (workload.viewings().isEmpty()) {
        return none(
            "No recent viewing can be replayed: the node never saw a whole block of their titles.");
      }
      try {
        return replay(sample, workload, budget.get());
      } catch (ReplayBudget.Spent tooMuch) {
        sample.shorten();
      }
    }
    return none(
        "The replay needs more time or memory than the node can spare now. Try again later, or"
            + " run \"lamina simulate history\" on another machine.");
  }

  private Estimate replay(HistorySample sample, Workload workload, Simulation.Guard guard) {
    SimulationResult before = Simulation.run(workload, pooled(current), guard);
    SimulationResult after =
        changed().stream().anyMatch(this::isJudged)
            ? Simulation.run(workload, pooled(edited), guard)
            : before;
    List<String> notes = basis(sample, workload.viewings().size());
    if (!filled(before) && !filled(after)) {
      notes.add(
          "Neither replay filled the cache, so they cannot show what its size or the choice of"
              + " what to remove would do over a longer time.");
    }
    if (changed().stream().anyMatch(OF_PREFETCH::contains)) {
      notes.add(
          "The replay counts bytes, not freezes. Fetching less ahead saves bytes, and makes"
              + " freezes more likely.");
    }
    List<Line> lines = sample.lines();
    return new Estimate(
        workload.viewings().size(),
        workload.titles().size(),
        lines.get(lines.size() - 1).played().started(),
        lines.get(0).played().started(),
        result(before),
        result(after),
        notJudged(),
        notes);
  }

  private List<String> basis(HistorySample sample, int replayed) {
    List<String> notes = new ArrayList<>();
    notes.add(
        "Each replay starts with an empty cache, and has no pins, preloads, peers, web objects or"
            + " link budgets. Compare the two with each other, not with the node's own figures.");
    if (members > 1) {
      notes.add(
          "The group's " + members + " members are replayed as one cache with all their disks.");
    }
    if (sample.isCut()) {
      notes.add(
          "Only the newest viewings were replayed, to spare the node. \"lamina simulate history\""
              + " replays all.");
    }
    if (sample.viewings() > replayed) {
      notes.add(
          "Viewings left out, since the node never saw a whole block of their title: "
              + (sample.viewings() - replayed)
              + ".");
    }
    if (replayed < FEW) {
      notes.add("So few viewings say little about the future.");
    }
    return notes;
  }

  private Estimate none(String why) {
    return new Estimate(0, 0, null, null, null, null, notJudged(), List.of(why));
  }

  private List<String> changed() {
    return current.changesTo(edited).stream().map(PolicyChange.Field::name).toList();
  }

  private List<String> notJudged() {
    return changed().stream().filter(field -> !isJudged(field)).toList();
  }

  private boolean isJudged(String field) {
    return OF_STORAGE.contains(field)
        || OF_PREFETCH.contains(field)
        || (field.equals("inquiryBlocks") && edited.replacement().equals("taniguchi-peers"));
  }

  private Policy pooled(Policy policy) {
    return policy.with(
        Map.of("cacheBytes", Math.min(policy.cacheBytes(), Long.MAX_VALUE / members) * members));
  }

  /** A policy may refuse blocks rather than evict, and then stays just below its mark. */
  private boolean filled(SimulationResult outcome) {
    double mark = Math.min(mark(current), mark(edited));
    return outcome.writtenBytes() > outcome.peakBytes() || outcome.peakBytes() > 0.9 * mark;
  }

  private double mark(Policy policy) {
    return pooled(policy).cacheBytes() / 100.0 * policy.highWaterPercent();
  }

  private static Estimate.Result result(SimulationResult outcome) {
    return new Estimate.Result(
        outcome.deliveredBytes(),
        outcome.originBytes(),
        outcome.deliveredBytes() == 0 ? 0 : 1 - outcome.originByteRatio(),
        outcome.writtenBytes(),
        outcome.peakBytes(),
        outcome.fills());
  }
}
