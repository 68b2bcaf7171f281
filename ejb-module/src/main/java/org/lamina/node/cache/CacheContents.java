package org.lamina.node.cache;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import java.util.Collection;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.snapshot.CacheUsage;
import org.lamina.node.planner.snapshot.Page;
import org.lamina.node.planner.snapshot.TitleSummary;

/** What this member has on disk now, for the console and the API. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class CacheContents {
  @EJB private CacheBean cache;

  /** A page of one origin's titles, or of all titles, in order of name. */
  public Page<TitleSummary> titles(@Nullable String origin, int offset, int limit) {
    // Only each title's summary takes the planner's lock; counting and skipping do not.
    Collection<CachedTitle> all = cache.planner().ask(planner -> planner.index().titles(origin));
    return new Page<>(
        all.stream()
            .skip(offset)
            .limit(limit)
            .flatMap(title -> title(title.id()).stream())
            .toList(),
        all.size());
  }

  public Optional<TitleSummary> title(UUID id) {
    return cache
        .planner()
        .ask(
            planner ->
                Optional.ofNullable(planner.index().withId(id))
                    .map(title -> IndexSnapshots.summary(planner.titles(), title)));
  }

  public CacheUsage usage() {
    return cache.planner().ask(IndexSnapshots::usage);
  }
}
