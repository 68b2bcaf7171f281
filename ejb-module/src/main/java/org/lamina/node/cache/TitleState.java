package org.lamina.node.cache;

import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.Planner;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.snapshot.HeldTitle;

/**
 * What the cache table should say about a title, or about some of its blocks.
 *
 * @param blocks the numbers of the blocks in question, or null for all
 * @param held what is on disk of those blocks, or null if the title is gone
 */
public record TitleState(UUID id, @Nullable Set<Integer> blocks, @Nullable HeldTitle held) {
  /** Reads the index, so the caller holds the planner's lock. */
  static TitleState of(Planner planner, UUID id, @Nullable Set<Integer> blocks) {
    CachedTitle title = planner.index().withId(id);
    return new TitleState(id, blocks, title == null ? null : planner.status().held(title, blocks));
  }
}
