package org.lamina.node.planner.eviction;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;
import org.lamina.node.count.Count;
import org.lamina.node.count.Counters;
import org.lamina.node.count.Subject;
import org.lamina.node.count.Subject.Cause;
import org.lamina.node.planner.catalog.CacheIndex;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.snapshot.Effects;
import org.lamina.node.planner.strategy.replacement.Victim;
import org.lamina.node.policy.Policy;

/**
 * Adds segments to the index and drops them, and keeps the disk between its water marks. No write
 * takes it past the high mark; once that has forced a segment out, more go until the low mark is
 * reached.
 */
public final class Evictor {
  /** Victims taken in one hold of the planner's lock. */
  private static final int VICTIMS_PER_STEP = 500;

  private final CacheIndex index;
  private final VictimChooser victims;
  private final Effects effects;
  private final Counters counters;
  private final Supplier<Policy> policy;

  /** The bytes of the blocks that are being written. */
  private final Map<BlockId, Long> reserved = new HashMap<>();

  /** The sizes of the pinned segments that could not be read. */
  private final Map<CachedTitle, Map<SegmentId, Long>> withheld = new HashMap<>();

  private long reservedBytes;
  private long webBytes;
  private boolean draining;

  public Evictor(
      CacheIndex index,
      VictimChooser victims,
      Effects effects,
      Counters counters,
      Supplier<Policy> policy) {
    this.index = index;
    this.victims = victims;
    this.effects = effects;
    this.counters = counters;
    this.policy = policy;
  }

  public void setPinned(UUID id, boolean pinned) {
    CachedTitle title = index.withId(id);
    if (index.setPinned(id, pinned) && title != null) {
      protectionChanged(title);
    }
  }

  /** A title is not evicted while its preload is open. */
  public void setPreloading(CachedTitle title, boolean open) {
    title.setPreloading(open);
    protectionChanged(title);
  }

  /** The most bytes that a title could have on disk beside the pinned ones. */
  public long roomFor(CachedTitle title) {
    long ownPinned = index.isPinned(title.id()) ? title.bytes() : 0;
    return Math.max(0, policy.get().cacheBytes() - index.pinnedBytes() + ownPinned);
  }

  /** Which of a block's lowest layers are neither on disk nor being written. */
  public List<Integer> missing(CachedTitle title, Block block, int layers) {
    CachedBlock cached = title.timeline().block(block.number());
    return reserved.containsKey(block.id())
        ? List.of()
        : IntStream.range(0, layers)
            .filter(layer -> block.bytes(layer) > 0 && (cached == null || !cached.holds(layer)))
            .boxed()
            .toList();
  }

  /** Makes room for what is missing of a block's lowest layers, and says which to write. */
  public List<Integer> reserve(CachedTitle title, Block block, int offered) {
    int layers = offered;
    while (used() + bytes(title, block, layers) > mark(policy.get().highWaterPercent())
        && bytes(title, block, layers) > 0) {
      Victim victim = victims.nextForNewBlock();
      int worthwhile = victim == null ? 0 : victims.layersWorth(title, block, layers, victim);
      if (victim != null && worthwhile == layers) {
        evict(victim);
        draining = true;
      }
      layers = worthwhile;
    }
    List<Integer> toWrite = missing(title, block, layers);
    if (!toWrite.isEmpty()) {
      long bytes = bytes(title, block, layers);
      reserved.put(block.id(), bytes);
      reservedBytes += bytes;
    }
    return toWrite;
  }

  /**
   * Takes in the layers that room was reserved for. If the title has gone or changed meanwhile,
   * their files are dropped.
   */
  public Optional<CachedBlock> written(Block block, List<Integer> layers, boolean succeeded) {
    reservedBytes -= Objects.requireNonNullElse(reserved.remove(block.id()), 0L);
    CachedTitle title = index.ofEdition(block.id().edition());
    if (!succeeded || title == null || !title.timeline().fits(block)) {
      layers.forEach(layer -> effects.drops().add(block.segment(layer)));
      return Optional.empty();
    }
    layers.forEach(layer -> hold(title, block, layer));
    effects.changed(title.id(), block.number());
    return Optional.ofNullable(title.timeline().block(block.number()));
  }

  /** Takes in a segment whose file is on disk. */
  public void hold(CachedTitle title, Block block, int layer) {
    Map<SegmentId, Long> unread = withheld.get(title);
    if (unread != null) {
      index.countSetAside(-Objects.requireNonNullElse(unread.remove(block.segment(layer)), 0L));
    }
    victims.changed(title, index.hold(title, block, layer));
  }

  /** Video may use what web objects do not. */
  public void leaveForWeb(long bytes) {
    webBytes = Math.max(0, bytes);
  }

  /** What video and web objects hold together. */
  public long bytesOnDisk() {
    return index.bytes() + webBytes;
  }

  /** Takes one bounded step towards the low mark, and says whether to go on. */
  public boolean shrink() {
    if (victims.tellMore()) {
      return true;
    }
    draining |= used() > mark(policy.get().highWaterPercent());
    for (int taken = 0; draining && taken < VICTIMS_PER_STEP; taken++) {
      Victim victim = used() > mark(policy.get().lowWaterPercent()) ? victims.next() : null;
      if (victim == null) {
        draining = used() > policy.get().cacheBytes() && dropLastBlocks();
        return draining;
      }
      evict(victim);
    }
    return draining;
  }

  public void purge(CachedTitle title, Cause cause) {
    effects.drops().addAll(releaseWithheld(title));
    List.copyOf(title.timeline().blocks()).forEach(block -> drop(title, block, cause));
    victims.removed(title);
  }

  /** Takes a title's segments out of the index, and leaves their files. */
  public List<SegmentId> release(CachedTitle title) {
    List<SegmentId> files = new ArrayList<>(releaseWithheld(title));
    for (CachedBlock block : List.copyOf(title.timeline().blocks())) {
      for (int layer : block.heldLayers()) {
        index.release(title, block, layer);
        files.add(block.block().segment(layer));
      }
    }
    victims.removed(title);
    return files;
  }

  /**
   * Stops serving a segment that could not be read. A pinned one's file may be the only copy and
   * the fault may pass, so the file stays until it is written anew or its title is purged or
   * unpinned.
   */
  public void unreadable(CachedTitle title, CachedBlock block, int layer) {
    if (!index.isPinned(title.id())) {
      drop(title, block, layer, layer + 1, Cause.DAMAGED);
      return;
    }
    long bytes = block.block().bytes(layer);
    index.release(title, block, layer);
    withheld
        .computeIfAbsent(title, absent -> new HashMap<>())
        .put(block.block().segment(layer), bytes);
    index.countSetAside(bytes);
    effects.changed(title.id(), block.number());
  }

  /** A title's bytes, with the segments that are withheld. */
  public long bytesOf(CachedTitle title) {
    return title.bytes()
        + withheld.getOrDefault(title, Map.of()).values().stream().mapToLong(Long::longValue).sum();
  }

  public void drop(CachedTitle title, CachedBlock block, Cause cause) {
    drop(title, block, 0, block.block().layers(), cause);
  }

  /** Drops what a block has of the layers from one up to but not including another. */
  private void drop(CachedTitle title, CachedBlock block, int from, int to, Cause cause) {
    Subject eviction = new Subject.Eviction(title.id(), title.name(), cause);
    for (int layer = to - 1; layer >= from; layer--) {
      if (block.holds(layer)) {
        index.release(title, block, layer);
        effects.drops().add(block.block().segment(layer));
        counters.add(eviction, Count.SEGMENTS, 1);
        counters.add(eviction, Count.BYTES, block.block().bytes(layer));
      }
    }
    effects.changed(title.id(), block.number());
    victims.changed(title, block);
  }

  private void protectionChanged(CachedTitle title) {
    if (!index.isProtected(title)) {
      effects.drops().addAll(releaseWithheld(title));
    }
    victims.reconsider(title);
  }

  private Set<SegmentId> releaseWithheld(CachedTitle title) {
    index.countSetAside(title.bytes() - bytesOf(title));
    return Objects.requireNonNullElse(withheld.remove(title), Map.<SegmentId, Long>of()).keySet();
  }

  private long bytes(CachedTitle title, Block block, int layers) {
    return missing(title, block, layers).stream().mapToLong(block::bytes).sum();
  }

  private void evict(Victim victim) {
    if (victim.wholeTitle()) {
      purge(victim.title(), Cause.SPACE);
    } else {
      CachedBlock cached = victim.block();
      drop(victim.title(), cached, victim.fromLayer(), cached.block().layers(), Cause.SPACE);
    }
  }

  /**
   * A lowered limit holds against all that a policy protects, since a viewing keeps what it has
   * open and can fetch the rest. Each title loses its last block. Says whether anything could go.
   */
  private boolean dropLastBlocks() {
    boolean any = false;
    for (CachedTitle title : index.titles(null)) {
      CachedBlock last = title.timeline().blockAtOrBefore(Integer.MAX_VALUE);
      if (last != null && !index.isProtected(title) && used() > policy.get().cacheBytes()) {
        drop(title, last, Cause.SPACE);
        any = true;
      }
    }
    return any;
  }

  private long used() {
    return index.bytes() + reservedBytes + Math.min(webBytes, mark(policy.get().webDiskPercent()));
  }

  private long mark(int percent) {
    return policy.get().cacheBytes() / 100 * percent;
  }
}
