package org.lamina.node.planner.strategy.replacement;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;

/**
 * A baseline: the least recently played or stored segment goes, unless its block is in play. A
 * layer is always used after those above it, so a block loses its layers from the top.
 */
final class SegmentLru implements ReplacementPolicy {
  private record Segment(CachedTitle title, CachedBlock block, int layer) {}

  private final ReplacementContext inUse;
  private final Set<Segment> byUse = new LinkedHashSet<>();

  SegmentLru(ReplacementSetup setup) {
    inUse = setup.inUse();
  }

  /** A block in play is about to be used, so it moves to the back when it is met. */
  @Override
  public @Nullable Victim victim() {
    for (int left = byUse.size(); left > 0; left--) {
      Segment oldest = byUse.iterator().next();
      CachedTitle title = oldest.title();
      CachedBlock block = oldest.block();
      if (!inUse.spared(title).contains(block.number())) {
        return Victim.of(title, block, oldest.layer(), 0);
      }
      played(title, block, block.block().layers());
    }
    return null;
  }

  @Override
  public void changed(CachedTitle title, CachedBlock block) {
    int gained = 0;
    for (int layer = 0; layer < block.block().layers(); layer++) {
      if (!block.holds(layer)) {
        byUse.remove(new Segment(title, block, layer));
      } else if (byUse.add(new Segment(title, block, layer))) {
        gained = layer + 1;
      }
    }
    played(title, block, gained);
  }

  @Override
  public void removed(CachedTitle title) {
    for (CachedBlock block : title.timeline().blocks()) {
      block.heldLayers().forEach(layer -> byUse.remove(new Segment(title, block, layer)));
    }
  }

  @Override
  public void played(CachedTitle title, CachedBlock block, int layers) {
    for (int layer = layers - 1; layer >= 0; layer--) {
      Segment segment = new Segment(title, block, layer);
      if (byUse.remove(segment)) {
        byUse.add(segment);
      }
    }
  }
}
