package org.lamina.lab.model;

import org.jspecify.annotations.Nullable;
import org.lamina.node.index.CachedBlock;
import org.lamina.node.index.CachedTitle;
import org.lamina.node.replacement.Replacement;
import org.lamina.node.replacement.Victim;

/** Evicts nothing. With a disk that never fills, the origin sends each block about once. */
final class Unbounded implements Replacement {
  @Override
  public @Nullable Victim victim() {
    return null;
  }

  @Override
  public void changed(CachedBlock block) {}

  @Override
  public void changed(CachedTitle title) {}

  @Override
  public void removed(CachedTitle title) {}
}
