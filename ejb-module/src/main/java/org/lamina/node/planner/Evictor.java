package org.lamina.node.planner;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;
import org.lamina.node.count.Count;
import org.lamina.node.count.Counters;
import org.lamina.node.count.Subject;
import org.lamina.node.count.Subject.Cause;
import org.lamina.node.planner.index.CacheIndex;
import org.lamina.node.planner.index.CachedBlock;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.snapshot.CacheChange;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicy;
import org.lamina.node.planner.strategy.replacement.Victim;
import org.lamina.node.policy.Policy;

/**
 * Keeps the disk between its water marks, by the replacement policy. No write takes it past the
 * high mark; once that has forced a segment out, more go until the low mark is reached.
 */
final class Evictor {
  /** Victims taken in one hold of the planner's lock. */
  private static final int SLICE = 500;

  private final CacheIndex index;
  private final Effects effects;
  private final Counters counters;
  private final Supplier<Policy> policy;
  private final Predicate<CachedTitle> exempt;
  private final Supplier<Optional<Victim>> lastResort;

  /** Bytes set aside for the blocks that are being written. */
  private final Map<BlockId, Long> reserved = new HashMap<>();

  private final Map<CachedTitle, Map<SegmentId, Long>> withheld = new HashMap<>();

  private ReplacementPolicy replacement;
  private long reservedBytes;
  private long webBytes;
  private boolean draining;

  /**
   * @param exempt which titles are never evicted; {@link #reconsider} one when that changes
   */
  Evictor(
      CacheIndex index,
      Effects effects,
      Counters counters,
      Supplier<Policy> policy,
      Predicate<CachedTitle> exempt,
      Supplier<Optional<Victim>> lastResort,
      ReplacementPolicy replacement) {
    this.lastResort = lastResort;
    this.index = index;
    this.effects = effects;
    this.counters = counters;
    this.policy = policy;
    this.exempt = exempt;
    this.replacement = replacement;
  }

  /** Changes the policy, and tells it what is on disk. */
  void use(ReplacementPolicy next, List<CachedTitle> leastRecentFirst) {
    replacement = next;
    leastRecentFirst.forEach(this::reconsider);
  }

  void reconsider(CachedTitle title) {
    replacement.removed(title);
    if (!exempt.test(title)) {
      effects.drops().addAll(releaseWithheld(title));
      title.blocks().forEach(replacement::changed);
    }
  }

  void changed(CachedTitle title) {
    if (!exempt.test(title) && !title.blocks().isEmpty()) {
      replacement.changed(title);
    }
  }

  void played(CachedBlock block, int layers) {
    if (!exempt.test(block.title())) {
      replacement.played(block, layers);
    }
  }

  boolean isBeingWritten(Block block) {
    return reserved.containsKey(block.id());
  }

  /** Makes room for what is missing of a block's lowest layers, and says which to write. */
  List<Integer> reserve(CachedTitle title, Block block, int offered) {
    int layers = offered;
    while (used() + bytes(title, block, layers) > mark(policy.get().highWaterPercent())
        && bytes(title, block, layers) > 0) {
      Victim victim = Optional.ofNullable(replacement.victim()).or(lastResort).orElse(null);
      int worthwhile =
          victim == null || victim.block().block().id().equals(block.id())
              ? 0
              : exempt.test(title) ? layers : replacement.layersWorth(title, block, layers, victim);
      if (victim != null && worthwhile == layers) {
        evict(victim);
        draining = true;
      }
      layers = worthwhile;
    }
    long bytes = bytes(title, block, layers);
    if (bytes > 0) {
      reserved.put(block.id(), bytes);
      reservedBytes += bytes;
    }
    return missing(title, block, layers);
  }

  /**
   * Takes in what was reserved for. The title may have gone or changed meanwhile; then the files go
   * too.
   */
  Optional<CachedBlock> written(Block block, List<Integer> layers, boolean succeeded) {
    reservedBytes -= Objects.requireNonNullElse(reserved.remove(block.id()), 0L);
    CachedTitle title = index.ofEdition(block.id().edition());
    if (!succeeded || title == null || !title.fits(block)) {
      layers.forEach(layer -> effects.drops().add(block.segment(layer)));
      return Optional.empty();
    }
    layers.forEach(layer -> hold(title, block, layer));
    effects.changes().add(new CacheChange(title.id(), block.id().number()));
    return Optional.ofNullable(title.block(block.id().number()));
  }

  void hold(CachedTitle title, Block block, int layer) {
    Map<SegmentId, Long> unread = withheld.get(title);
    if (unread != null) {
      index.countSetAside(-Objects.requireNonNullElse(unread.remove(block.segment(layer)), 0L));
    }
    tell(index.hold(title, block, layer));
  }

  /** Video may use what web objects do not. */
  void leaveForWeb(long bytes) {
    webBytes = Math.max(0, bytes);
  }

  /** What video and web objects hold together. */
  long bytesOnDisk() {
    return index.bytes() + webBytes;
  }

  void tend() {
    replacement.tend();
  }

  /** Evicts one slice towards the low mark, and says whether to go on. */
  boolean shrink() {
    draining |= used() > mark(policy.get().highWaterPercent());
    for (int taken = 0; draining && taken < SLICE; taken++) {
      Victim victim = used() > mark(policy.get().lowWaterPercent()) ? replacement.victim() : null;
      if (victim == null) {
        draining = used() > policy.get().cacheBytes() && force();
        return draining;
      }
      evict(victim);
    }
    return draining;
  }

  void purge(CachedTitle title, Cause cause) {
    effects.drops().addAll(releaseWithheld(title));
    List.copyOf(title.blocks()).forEach(block -> drop(block, 0, block.block().layers(), cause));
    replacement.removed(title);
  }

  /** Takes a title's segments out of the index, and leaves their files. */
  List<SegmentId> release(CachedTitle title) {
    List<SegmentId> files = new ArrayList<>(releaseWithheld(title));
    for (CachedBlock block : List.copyOf(title.blocks())) {
      for (int layer : block.heldLayers()) {
        index.release(block, layer);
        files.add(block.block().segment(layer));
      }
    }
    replacement.removed(title);
    return files;
  }

  /**
   * Stops serving a pinned segment that could not be read. The fault may pass and the file may be
   * the only copy, so it stays until it is written anew or its title is purged or unpinned.
   */
  void withhold(CachedBlock block, int layer) {
    long bytes = block.block().bytes(layer);
    index.release(block, layer);
    withheld
        .computeIfAbsent(block.title(), title -> new HashMap<>())
        .put(block.block().segment(layer), bytes);
    index.countSetAside(bytes);
    effects.changes().add(new CacheChange(block.title().id(), block.number()));
    tell(block);
  }

  /** With the segments that are withheld. */
  long bytesOf(CachedTitle title) {
    return title.bytes()
        + withheld.getOrDefault(title, Map.of()).values().stream().mapToLong(Long::longValue).sum();
  }

  private Set<SegmentId> releaseWithheld(CachedTitle title) {
    index.countSetAside(title.bytes() - bytesOf(title));
    return Objects.requireNonNullElse(withheld.remove(title), Map.<SegmentId, Long>of()).keySet();
  }

  /** Drops what a block has of the layers from one up to but not including another. */
  void drop(CachedBlock block, int from, int to, Cause cause) {
    Subject eviction = new Subject.Eviction(block.title().id(), block.title().name(), cause);
    for (int layer = to - 1; layer >= from; layer--) {
      if (block.holds(layer)) {
        index.release(block, layer);
        effects.drops().add(block.block().segment(layer));
        counters.add(eviction, Count.SEGMENTS, 1);
        counters.add(eviction, Count.BYTES, block.block().bytes(layer));
      }
    }
    effects.changes().add(new CacheChange(block.title().id(), block.number()));
    tell(block);
  }

  static List<Integer> missing(CachedTitle title, Block block, int layers) {
    CachedBlock cached = title.block(block.id().number());
    return IntStream.range(0, layers)
        .filter(layer -> block.bytes(layer) > 0 && (cached == null || !cached.holds(layer)))
        .boxed()
        .toList();
  }

  private static long bytes(CachedTitle title, Block block, int layers) {
    return missing(title, block, layers).stream().mapToLong(block::bytes).sum();
  }

  private void evict(Victim victim) {
    if (victim.wholeTitle()) {
      purge(victim.block().title(), Cause.SPACE);
    } else {
      drop(victim.block(), victim.fromLayer(), victim.block().block().layers(), Cause.SPACE);
    }
  }

  /**
   * A lowered limit holds against all that a policy protects, since a viewing keeps what it has
   * open and can fetch the rest. Each title loses its last block. Says whether anything could go.
   */
  private boolean force() {
    boolean any = false;
    for (CachedTitle title : index.titles(null)) {
      CachedBlock last = title.block(title.lastAtOrBefore(Integer.MAX_VALUE));
      if (last != null && !exempt.test(title) && used() > policy.get().cacheBytes()) {
        drop(last, 0, last.block().layers(), Cause.SPACE);
        any = true;
      }
    }
    return any;
  }

  private void tell(CachedBlock block) {
    if (!exempt.test(block.title())) {
      replacement.changed(block);
    }
  }

  private long used() {
    return index.bytes() + reservedBytes + Math.min(webBytes, mark(policy.get().webDiskPercent()));
  }

  private long mark(int percent) {
    return policy.get().cacheBytes() / 100 * percent;
  }
}
