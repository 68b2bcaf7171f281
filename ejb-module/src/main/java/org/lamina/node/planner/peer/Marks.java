package org.lamina.node.planner.peer;

import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.lamina.node.planner.index.CachedBlock;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.snapshot.BlockRun;
import org.lamina.node.planner.snapshot.MarkedBlocks;

/** The blocks that peers have been promised (Taniguchi 2.3.2), within a limit of bytes. */
public final class Marks {
  /** A block counts with all its layers, since it may gain the rest while it is marked. */
  private record Promise(NavigableMap<Integer, Long> bytes, Instant expires) {}

  private final Map<CachedTitle, Map<String, Promise>> byTitle = new LinkedHashMap<>();
  private final Consumer<CachedTitle> changed;
  private long bytes;

  public Marks(Consumer<CachedTitle> changed) {
    this.changed = changed;
  }

  /**
   * In place of the peer's earlier marks on the title, and in order, as many as the limit allows.
   */
  public void replace(
      String peer, CachedTitle title, Collection<CachedBlock> blocks, Instant expires, long limit) {
    edit(title, promises -> promises.remove(peer));
    Map<Integer, Long> others = union(title);
    NavigableMap<Integer, Long> marked = new TreeMap<>();
    long room = limit - bytes;
    for (CachedBlock block : blocks) {
      Long known = others.get(block.number());
      long size =
          known != null
              ? known
              : block.block().layerBytes().stream().mapToLong(Long::longValue).sum();
      room -= known != null ? 0 : size;
      if (room < 0) {
        break;
      }
      marked.put(block.number(), size);
    }
    if (!marked.isEmpty()) {
      edit(title, promises -> promises.put(peer, new Promise(marked, expires)));
    }
  }

  /** Lifts the marks that have expired or whose peer is gone, and more if the limit was lowered. */
  public void expire(Instant now, long limit, Predicate<String> isPeer) {
    Predicate<Map.Entry<String, Promise>> over =
        entry ->
            bytes > limit
                || !now.isBefore(entry.getValue().expires())
                || !isPeer.test(entry.getKey());
    for (CachedTitle title : List.copyOf(byTitle.keySet())) {
      if (promises(title).entrySet().stream().anyMatch(over)) {
        edit(title, promises -> promises.entrySet().removeIf(over));
      }
    }
  }

  public void forget(CachedTitle title) {
    edit(title, Map::clear);
  }

  public long bytes() {
    return bytes;
  }

  /** The numbers of a title's marked blocks. */
  public BitSet of(CachedTitle title) {
    BitSet numbers = new BitSet();
    promises(title).values().forEach(promise -> promise.bytes().keySet().forEach(numbers::set));
    return numbers;
  }

  /**
   * The marked block that matters least (2.3.5): among the last few of a run, which the peer would
   * only prefetch, the one closest to its title's end.
   */
  public Optional<CachedBlock> leastNeeded(int last, Predicate<CachedBlock> mayGo) {
    return byTitle.keySet().stream()
        .flatMap(title -> tails(title, last))
        .filter(mayGo)
        .min(Comparator.comparingInt(block -> block.title().slots() - block.number()));
  }

  public List<MarkedBlocks> list() {
    List<MarkedBlocks> all = new ArrayList<>();
    byTitle.forEach(
        (title, promises) ->
            promises.forEach(
                (peer, promise) -> {
                  List<BlockRun> runs = new ArrayList<>();
                  promise.bytes().keySet().stream()
                      .flatMap(number -> Stream.ofNullable(title.block(number)))
                      .forEach(
                          block ->
                              BlockRun.append(
                                  runs,
                                  new BlockRun(
                                      block.number(),
                                      block.nextNumber() - 1,
                                      block.playableLayers())));
                  runs.forEach(
                      run ->
                          all.add(
                              new MarkedBlocks(
                                  peer, title.id(), title.name(), run, promise.expires())));
                }));
    return all;
  }

  private Stream<CachedBlock> tails(CachedTitle title, int last) {
    BitSet numbers = of(title);
    return numbers.stream()
        .filter(number -> numbers.nextClearBit(number) - number <= last)
        .boxed()
        .flatMap(number -> Stream.ofNullable(title.block(number)));
  }

  private void edit(CachedTitle title, Consumer<Map<String, Promise>> change) {
    Map<Integer, Long> before = union(title);
    change.accept(byTitle.computeIfAbsent(title, absent -> new TreeMap<>()));
    byTitle.computeIfPresent(title, (same, promises) -> promises.isEmpty() ? null : promises);
    Map<Integer, Long> after = union(title);
    bytes += sum(after) - sum(before);
    if (!after.equals(before)) {
      changed.accept(title);
    }
  }

  private Map<String, Promise> promises(CachedTitle title) {
    return byTitle.getOrDefault(title, Map.of());
  }

  private Map<Integer, Long> union(CachedTitle title) {
    Map<Integer, Long> union = new HashMap<>();
    promises(title).values().forEach(promise -> union.putAll(promise.bytes()));
    return union;
  }

  private static long sum(Map<Integer, Long> sizes) {
    return sizes.values().stream().mapToLong(Long::longValue).sum();
  }
}
