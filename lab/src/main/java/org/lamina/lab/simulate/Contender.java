package org.lamina.lab.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.lamina.node.planner.popularity.PopularityMeasure;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicies;
import org.lamina.node.policy.Policy;
import org.lamina.node.simulation.model.Simulation;
import org.lamina.node.simulation.model.SimulationResult;
import org.lamina.node.simulation.model.Workload;

/**
 * A row of a comparison: a policy and its settings.
 *
 * @param settings the fields that differ from the shipped policy, beside the cache's size
 */
record Contender(String name, Kind kind, Map<String, Object> settings) {
  static final Contender DEFAULT = new Contender("default", Kind.ONLINE, Map.of());
  static final String WINDOW = "popularityWindowSeconds";

  /** The longest window that a policy takes: a century. */
  static final long ENDLESS = 3_155_760_000L;

  enum Kind {
    ONLINE,
    CLAIRVOYANT,
    UNBOUNDED
  }

  /** Every policy; those that count popularity over a window, once for each window. */
  static List<Contender> all(List<Long> windows) {
    List<Contender> all = new ArrayList<>();
    for (String name : ReplacementPolicies.names()) {
      if (name.startsWith("rejaie")) {
        windows.forEach(
            window -> all.add(online(name, Map.of("replacement", name, WINDOW, window))));
      } else {
        all.add(name.equals(DEFAULT.name) ? DEFAULT : online(name, Map.of("replacement", name)));
      }
    }
    for (long window : windows) {
      all.add(
          online(
              "rejaie-wang",
              Map.of(
                  "replacement",
                  "rejaie",
                  "popularity",
                  PopularityMeasure.LAYER_WEIGHTED,
                  WINDOW,
                  window)));
    }
    all.add(new Contender("clairvoyant", Kind.CLAIRVOYANT, Map.of()));
    all.add(new Contender("unbounded", Kind.UNBOUNDED, Map.of()));
    return all;
  }

  SimulationResult run(Workload workload, long cacheBytes) {
    Policy policy = Policy.DEFAULT.with(settings).with(Map.of("cacheBytes", cacheBytes));
    return switch (kind) {
      case ONLINE -> Simulation.run(workload, policy);
      case CLAIRVOYANT -> Simulation.clairvoyant(workload, policy);
      case UNBOUNDED -> Simulation.unbounded(workload, policy);
    };
  }

  /** In words; empty for a policy that has none. */
  String window() {
    if (!(settings.get(WINDOW) instanceof Long seconds)) {
      return "";
    }
    return seconds == ENDLESS ? "endless" : seconds / 3600 + " h";
  }

  private static Contender online(String name, Map<String, Object> settings) {
    return new Contender(name, Kind.ONLINE, settings);
  }
}
