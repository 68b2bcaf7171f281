package org.lamina.node.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.lamina.node.index.CacheIndex;
import org.lamina.node.index.CachedBlock;
import org.lamina.node.index.CachedTitle;
import org.lamina.node.view.CacheChange;
import org.lamina.rtsp.api.Block;
import org.lamina.rtsp.api.BlockId;

/**
 * Keeps the disk within its limit: makes room for new segments, least recently played block first.
 */
final class Shelf {
  private final CacheIndex index;
  private final Audience audience;
  private final Effects effects;
  private final Supplier<Rules> rules;
  private final Set<CachedBlock> byUse = new LinkedHashSet<>();

  /** Bytes set aside for the blocks that are being written. */
  private final Map<BlockId, Long> reserved = new HashMap<>();

  Shelf(CacheIndex index, Audience audience, Effects effects, Supplier<Rules> rules) {
    this.index = index;
    this.audience = audience;
    this.effects = effects;
    this.rules = rules;
  }

  /** The layers of a block that are to be written; none if there is no room or no need. */
  List<Integer> reserve(CachedTitle title, Block block) {
    CachedBlock cached = title.block(block.id().number());
    List<Integer> missing =
        IntStream.range(0, block.layers())
            .filter(layer -> block.bytes(layer) > 0 && (cached == null || !cached.holds(layer)))
            .boxed()
            .toList();
    long bytes = missing.stream().mapToLong(block::bytes).sum();
    if (missing.isEmpty()
        || reserved.containsKey(block.id())
        || !makeRoom(bytes, other -> !other.equals(cached) && !isInPlay(other))) {
      return List.of();
    }
    reserved.put(block.id(), bytes);
    return missing;
  }

  void unreserve(Block block) {
    reserved.remove(block.id());
  }

  void hold(CachedTitle title, Block block, int layer) {
    played(index.hold(title, block, layer));
  }

  void played(CachedBlock block) {
    byUse.remove(block);
    byUse.add(block);
  }

  /** Holds the limit at any cost: a viewing keeps what it has open, and can fetch the rest. */
  void shrink() {
    if (!makeRoom(0, block -> !isInPlay(block))) {
      makeRoom(0, block -> true);
    }
  }

  void drop(CachedBlock block) {
    block.heldLayers().forEach(layer -> drop(block, layer));
  }

  void drop(CachedBlock block, int layer) {
    index.release(block, layer);
    effects.drops().add(block.block().segment(layer));
    effects.changes().add(new CacheChange(block.title().id(), block.number()));
    if (block.heldLayers().isEmpty()) {
      byUse.remove(block);
    }
  }

  /** Evicts nothing unless that frees enough. */
  private boolean makeRoom(long bytes, Predicate<CachedBlock> mayGo) {
    long excess =
        index.bytes()
            + reserved.values().stream().mapToLong(Long::longValue).sum()
            + bytes
            - rules.get().cacheBytes();
    List<CachedBlock> victims = new ArrayList<>();
    for (Iterator<CachedBlock> oldest = byUse.iterator(); excess > 0 && oldest.hasNext(); ) {
      CachedBlock block = oldest.next();
      if (mayGo.test(block)) {
        victims.add(block);
        excess -= block.heldBytes();
      }
    }
    if (excess <= 0) {
      victims.forEach(this::drop);
    }
    return excess <= 0;
  }

  private boolean isInPlay(CachedBlock block) {
    return audience.approaches(block.title(), block.block().start().time(), rules.get().window());
  }
}
