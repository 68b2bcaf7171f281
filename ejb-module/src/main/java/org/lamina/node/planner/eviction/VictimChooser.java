package org.lamina.node.planner.eviction;

import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lamina.media.block.Block;
import org.lamina.node.planner.catalog.CacheIndex;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.peer.PeerQueries;
import org.lamina.node.planner.popularity.LayerWeights;
import org.lamina.node.planner.popularity.Popularity;
import org.lamina.node.planner.snapshot.Effects;
import org.lamina.node.planner.strategy.replacement.ReplacementContext;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicies;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicy;
import org.lamina.node.planner.strategy.replacement.ReplacementSetup;
import org.lamina.node.planner.strategy.replacement.Victim;
import org.lamina.node.policy.Policy;

/** Keeps the replacement policy informed of all that may be evicted, and asks it what goes next. */
public final class VictimChooser {
  /** Titles that a new policy is told of in one hold of the planner's lock. */
  private static final int TITLES_PER_STEP = 500;

  private record Untold(CachedTitle title, double lastUsed, int place)
      implements Comparable<Untold> {
    @Override
    public int compareTo(Untold other) {
      return lastUsed == other.lastUsed
          ? Integer.compare(place, other.place)
          : Double.compare(lastUsed, other.lastUsed);
    }
  }

  private final CacheIndex index;
  private final Popularity popularity;
  private final ReplacementContext inUse;
  private final PeerMarks marks;
  private final Effects effects;
  private final Supplier<Policy> policy;
  private final ReplacementPolicies.Factory factory;
  private ReplacementPolicy replacement;

  /** The titles that a new policy has yet to hear of, the least recently used first. */
  private Queue<Untold> untold = new PriorityQueue<>();

  public VictimChooser(
      CacheIndex index,
      Popularity popularity,
      ReplacementContext inUse,
      PeerMarks marks,
      Effects effects,
      Supplier<Policy> policy,
      ReplacementPolicies.Factory factory) {
    this.index = index;
    this.popularity = popularity;
    this.inUse = inUse;
    this.marks = marks;
    this.effects = effects;
    this.policy = policy;
    this.factory = factory;
    replacement = newReplacement();
  }

  /** Restarts the replacement policy if its name or parameters are no longer what they were. */
  public void policyChanged(Policy before) {
    if (!policy.get().replacement().equals(before.replacement())
        || !terms(policy.get()).equals(terms(before))) {
      restart();
    }
  }

  /**
   * Makes the replacement policy anew. It hears of the titles in the order of their last use, in
   * steps, from a heap that is built in linear time.
   */
  public void restart() {
    replacement = newReplacement();
    List<Untold> titles = new ArrayList<>();
    for (CachedTitle title : index.titles(null)) {
      if (!title.timeline().isEmpty()) {
        titles.add(new Untold(title, popularity.of(title).lastUsed(), titles.size()));
      }
    }
    untold = new PriorityQueue<>(titles);
    tellMore();
  }

  /** A title's popularity or its viewings have changed, and with them its standing. */
  public void useChanged(CachedTitle title) {
    if (index.contains(title)) {
      changed(title);
      effects.standings().add(title.id());
    }
  }

  /** Has the policy look at a title again. */
  public void changed(CachedTitle title) {
    if (!index.isProtected(title) && !title.timeline().isEmpty()) {
      replacement.changed(title);
    }
  }

  public void played(CachedTitle title, CachedBlock block, int layers) {
    if (!index.isProtected(title)) {
      replacement.played(title, block, layers);
    }
  }

  /** Lifts the marks that peers have on a title. */
  public void unmark(CachedTitle title) {
    if (marks.forget(title)) {
      changed(title);
    }
  }

  public void tick() {
    replacement.tend();
  }

  /** Tells a new policy of some more titles, and says whether any are left. */
  boolean tellMore() {
    for (int told = 0; told < TITLES_PER_STEP && !untold.isEmpty(); told++) {
      reconsider(untold.remove().title());
    }
    if (!untold.isEmpty()) {
      replacement.tend();
    }
    return !untold.isEmpty();
  }

  void reconsider(CachedTitle title) {
    replacement.removed(title);
    if (!index.isProtected(title)) {
      title.timeline().blocks().forEach(block -> replacement.changed(title, block));
    }
  }

  void changed(CachedTitle title, CachedBlock block) {
    if (!index.isProtected(title)) {
      replacement.changed(title, block);
    }
  }

  void removed(CachedTitle title) {
    replacement.removed(title);
  }

  /** Null if the policy protects all that is left. */
  @Nullable Victim next() {
    Victim victim = replacement.victim();
    while (victim == null && !untold.isEmpty()) {
      tellMore();
      victim = replacement.victim();
    }
    return victim;
  }

  /**
   * Like {@link #next}; but if the policy protects all, a block that a peer would only prefetch
   * (Taniguchi 2.3.5).
   */
  @Nullable Victim nextForNewBlock() {
    Victim victim = next();
    return victim != null
        ? victim
        : marks
            .leastNeeded(
                policy.get().prefetchBlocks(),
                marked ->
                    !index.isProtected(marked.title())
                        && !inUse.inPlay(marked.title()).contains(marked.block().number()))
            .orElse(null);
  }

  /** How many of a new block's lowest layers are worth more than a victim. */
  int layersWorth(CachedTitle title, Block block, int layers, Victim victim) {
    if (victim.block().block().id().equals(block.id())) {
      return 0;
    }
    return index.isProtected(title)
        ? layers
        : replacement.layersWorth(title, block, layers, victim);
  }

  private ReplacementPolicy newReplacement() {
    return factory.create(
        policy.get().replacement(), new ReplacementSetup(terms(policy.get()), popularity, inUse));
  }

  private static ReplacementSetup.Terms terms(Policy policy) {
    return new ReplacementSetup.Terms(
        policy.popularity(),
        LayerWeights.parse(policy.layerWeights()).orElseThrow(),
        policy.headBlocks(),
        policy.headPopularity(),
        policy.prefetchBlocks(),
        PeerQueries.slotsPerQuery(policy));
  }
}
