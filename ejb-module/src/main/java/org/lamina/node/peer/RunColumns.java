package org.lamina.node.peer;

import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import org.lamina.node.planner.snapshot.BlockRun;

/** The columns of a run of blocks. */
@Embeddable
record RunColumns(
    @Column(name = "first_block") int first, @Column(name = "last_block") int last, int layers) {
  static RunColumns of(BlockRun run) {
    return new RunColumns(run.first(), run.last(), run.layers());
  }

  BlockRun toRun() {
    return new BlockRun(first, last, layers);
  }
}
