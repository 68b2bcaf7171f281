package org.lamina.node.simulation.model;

import java.util.List;

/**
 * What a node is asked for.
 *
 * @param viewings in order of their start
 * @param layered whether the source can send single layers. A stock origin cannot
 */
public record Workload(
    List<SimulatedTitle> titles, List<PlannedViewing> viewings, boolean layered) {
  public long libraryBytes() {
    return titles.stream().mapToLong(SimulatedTitle::bytes).sum();
  }
}
