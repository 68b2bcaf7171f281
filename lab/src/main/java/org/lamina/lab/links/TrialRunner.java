package org.lamina.lab.links;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.lamina.lab.figure.Finding;

/** Runs trials: most side by side on one node, and meanwhile the others in turn on a second. */
final class TrialRunner {
  /** A trial, with the name of its experiment. */
  record Entry(String experiment, Trial trial) {}

  /** Players that all start at once would keep each other from the CPU. */
  private static final Duration STAGGER = Duration.ofMillis(250);

  private final Testbed testbed;
  private final boolean tracing;
  private final ExecutorService threads = Executors.newCachedThreadPool();

  TrialRunner(Testbed testbed, boolean tracing) {
    this.testbed = testbed;
    this.tracing = tracing;
  }

  /** Returns the outcomes in the order of the entries. */
  List<Outcome> run(List<Entry> entries) throws IOException, InterruptedException {
    Map<Boolean, TrialNode> nodes = new HashMap<>();
    for (boolean shared :
        entries.stream().map(entry -> entry.trial().sharesNode()).distinct().toList()) {
      String name = shared ? "shared-node" : "own-node";
      nodes.put(shared, new TrialNode(testbed.startNode(name, shared ? 0 : 1, false)));
    }
    System.err.println("Making clips and starting " + (nodes.size() == 1 ? "a node" : "two nodes"));
    testbed.startOrigin(entries.stream().flatMap(entry -> entry.trial().clips().stream()).toList());
    for (TrialNode trialNode : nodes.values()) {
      trialNode.node().awaitReady();
      trialNode.reset(Map.of());
      trialNode.warmUp(entries.get(0).trial().clips().get(0));
    }

    System.err.println("Playing");
    ExecutorService inTurn = Executors.newSingleThreadExecutor();
    try {
      List<Future<Outcome>> pending = new ArrayList<>();
      for (Entry entry : entries) {
        boolean shared = entry.trial().sharesNode();
        TrialNode trialNode = requireNonNull(nodes.get(shared));
        pending.add((shared ? threads : inTurn).submit(() -> run(entry, trialNode)));
        Thread.sleep(STAGGER.toMillis());
      }
      List<Outcome> outcomes = new ArrayList<>();
      for (Future<Outcome> outcome : pending) {
        outcomes.add(outcome.get());
      }
      return outcomes;
    } catch (ExecutionException e) {
      throw new IllegalStateException(e);
    } finally {
      inTurn.shutdownNow();
      threads.shutdownNow();
      // Both stop at once; the workspace waits for them.
      nodes.values().forEach(trialNode -> trialNode.node().launcher().handle().destroy());
    }
  }

  private Outcome run(Entry entry, TrialNode trialNode) throws InterruptedException {
    Trial trial = entry.trial();
    Trace trace = new Trace(trialNode);
    TrialRig rig = new TrialRig(testbed, trialNode, trace);
    Future<?> sampling = threads.submit(() -> sample(trace));
    List<Finding> findings = List.of();
    String fault = "";
    try {
      if (!trial.sharesNode()) {
        trialNode.reset(trial.policy());
      }
      findings = trial.course().run(rig);
    } catch (IOException e) {
      fault = e.getClass() == IOException.class ? String.valueOf(e.getMessage()) : e.toString();
    } finally {
      sampling.cancel(true);
      rig.clear();
    }
    System.err.println("Ended " + entry.experiment() + ", " + trial.name());
    return new Outcome(
        entry.experiment(), trial.name(), findings, fault, tracing ? trace.text() : "");
  }

  private void sample(Trace trace) {
    try {
      while (tracing) {
        // On the full second, together with the other trials.
        Thread.sleep(1000 - System.currentTimeMillis() % 1000);
        try {
          trace.sample();
        } catch (IOException e) {
          trace.note("no sample: " + e.getMessage());
        }
      }
    } catch (InterruptedException trialEnded) {
      Thread.currentThread().interrupt();
    }
  }
}
