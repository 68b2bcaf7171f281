package org.lamina.node.simulation.model;

import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicy;
import org.lamina.node.planner.strategy.replacement.Victim;

/** Evicts nothing. With a disk that never fills, the origin sends each block about once. */
final class Unbounded implements ReplacementPolicy {
  @Override
  public @Nullable Victim victim() {
    return null;
  }

  @Override
  public void changed(CachedTitle title, CachedBlock block) {}

  @Override
  public void changed(CachedTitle title) {}

  @Override
  public void removed(CachedTitle title) {}
}
