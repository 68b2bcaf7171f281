package org.lamina.lab.simulate;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.lamina.node.simulation.model.SimulationResult;

/** How one contender did, with an outcome for each seed. */
record Score(Contender contender, List<SimulationResult> outcomes) {
  String name() {
    return contender.name();
  }

  double ratio() {
    return mean(SimulationResult::originByteRatio);
  }

  double mean(ToDoubleFunction<SimulationResult> figure) {
    return outcomes.stream().mapToDouble(figure).average().orElseThrow();
  }

  DoubleStream ratios() {
    return outcomes.stream().mapToDouble(SimulationResult::originByteRatio);
  }
}
