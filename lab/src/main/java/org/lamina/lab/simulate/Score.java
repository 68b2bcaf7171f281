package org.lamina.lab.simulate;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.lamina.lab.model.Outcome;

/** How one contender did, with an outcome for each seed. */
record Score(Contender contender, List<Outcome> outcomes) {
  String name() {
    return contender.name();
  }

  double ratio() {
    return mean(Outcome::originByteRatio);
  }

  double mean(ToDoubleFunction<Outcome> figure) {
    return outcomes.stream().mapToDouble(figure).average().orElseThrow();
  }

  DoubleStream ratios() {
    return outcomes.stream().mapToDouble(Outcome::originByteRatio);
  }
}
