package org.lamina.node.planner.strategy.replacement;

import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;

/**
 * A baseline, as a web cache works: the least recently played title goes whole, unless it is in
 * play.
 */
final class TitleLru extends ByTitle {

  TitleLru(ReplacementSetup setup) {
    super(setup);
  }

  @Override
  protected @Nullable Victim cheapest(CachedTitle title) {
    if (setup.inUse().lockedLayers(title) > 0 || !setup.inUse().marked(title).isEmpty()) {
      return null;
    }
    CachedBlock first = title.timeline().blocks().iterator().next();
    return new Victim(title, first, 0, setup.popularity().of(title).lastUsed(), true);
  }
}
