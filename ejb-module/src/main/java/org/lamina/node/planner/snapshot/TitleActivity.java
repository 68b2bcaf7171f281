package org.lamina.node.planner.snapshot;

import java.util.List;

/**
 * What is happening to a title's blocks, beside being on disk.
 *
 * @param filling those that an origin or a peer is sending now
 * @param elsewhere those that peers have offered, or other members hold; the runs may overlap
 */
public record TitleActivity(
    List<BlockRun> marked, List<BlockRun> filling, List<BlockRun> elsewhere) {
  public static final TitleActivity NONE = new TitleActivity(List.of(), List.of(), List.of());
}
