package org.lamina.node.planner.strategy.replacement;

import org.jspecify.annotations.Nullable;
import org.lamina.media.block.Block;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;

/** A replacement policy. It is told only of what may go, and so never of a pinned title. */
public interface ReplacementPolicy {

  /** Null if the policy protects all that is left. Changes nothing on disk. */
  @Nullable Victim victim();

  /** A block has gained or lost segments; it may now have none. */
  void changed(CachedTitle title, CachedBlock block);

  /** A title's popularity or its viewers' positions have changed. */
  default void changed(CachedTitle title) {}

  /** The title's blocks are no longer the policy's to choose. */
  void removed(CachedTitle title);

  /** The lowest layers of a block are being sent. */
  default void played(CachedTitle title, CachedBlock block, int layers) {}

  /** How many of a new block's lowest layers are worth more than a victim. */
  default int layersWorth(CachedTitle title, Block block, int layers, Victim victim) {
    return layers;
  }

  /** Called about once a second, for work that should not wait until a victim is needed. */
  default void tend() {}
}
