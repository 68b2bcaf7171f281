package org.lamina.node.planner.strategy.replacement;

import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.catalog.CachedTitle;

/**
 * A baseline, as a web cache works: the least recently played title goes whole, unless it is in
 * play.
 */
final class TitleLru extends ByTitle {
  private final ReplacementPolicies.Context context;

  TitleLru(ReplacementPolicies.Context context) {
    super(context.popularity());
    this.context = context;
  }

  @Override
  protected @Nullable Victim cheapest(CachedTitle title) {
    return context.inUse().lockedLayers(title) > 0 || !context.inUse().marked(title).isEmpty()
        ? null
        : new Victim(
            title,
            title.timeline().blocks().iterator().next(),
            0,
            context.popularity().of(title).lastUsed(),
            true);
  }
}
