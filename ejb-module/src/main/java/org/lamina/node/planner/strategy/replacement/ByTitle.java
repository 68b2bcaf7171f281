package org.lamina.node.planner.strategy.replacement;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;

/**
 * The frame of a policy that finds each title's cheapest victim from that title alone. Titles stand
 * in a tree by that victim's worth, and one is looked at again only after it has changed, so a
 * choice costs the logarithm of their number.
 */
abstract class ByTitle implements ReplacementPolicy {
  private static final int TENDED = 2000;

  /** So few can wait for a choice; a title in play would change again before it. */
  private static final int LEFT_STALE = 8;

  private record Rank(Victim victim, double lastUsed, UUID title) {}

  final ReplacementSetup setup;
  private final NavigableSet<Rank> ranks =
      new TreeSet<>(
          Comparator.<Rank>comparingDouble(rank -> rank.victim().worth())
              .thenComparingDouble(Rank::lastUsed)
              .thenComparing(Rank::title));
  private final Map<CachedTitle, Rank> byTitle = new HashMap<>();
  private final Set<CachedTitle> stale = new LinkedHashSet<>();

  ByTitle(ReplacementSetup setup) {
    this.setup = setup;
  }

  /** Null if all that the title has on disk is protected. */
  protected abstract @Nullable Victim cheapest(CachedTitle title);

  @Override
  public @Nullable Victim victim() {
    rank(Integer.MAX_VALUE);
    return ranks.isEmpty() ? null : ranks.first().victim();
  }

  @Override
  public void changed(CachedTitle title, CachedBlock block) {
    changed(title);
  }

  @Override
  public final void changed(CachedTitle title) {
    stale.add(title);
  }

  @Override
  public void removed(CachedTitle title) {
    stale.remove(title);
    unrank(title);
  }

  @Override
  public void tend() {
    rank(Math.min(TENDED, stale.size() - LEFT_STALE));
  }

  private void rank(int most) {
    Iterator<CachedTitle> titles = stale.iterator();
    for (int done = 0; done < most && titles.hasNext(); done++) {
      CachedTitle title = titles.next();
      titles.remove();
      unrank(title);
      Victim victim = title.timeline().isEmpty() ? null : cheapest(title);
      if (victim != null) {
        Rank rank = new Rank(victim, setup.popularity().of(title).lastUsed(), title.id());
        ranks.add(rank);
        byTitle.put(title, rank);
      }
    }
  }

  private void unrank(CachedTitle title) {
    Rank old = byTitle.remove(title);
    if (old != null) {
      ranks.remove(old);
    }
  }
}
