package org.lamina.node.simulation.model;

import java.util.List;

/** One viewer's session: at least one play, in order of time. */
public record PlannedViewing(SimulatedTitle title, List<Play> plays) {
  public long startsAt() {
    return plays.get(0).at();
  }
}
