package org.lamina.node.planner.eviction;

import java.time.Instant;
import java.util.ArrayList;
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
import org.lamina.media.time.SlotSet;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.catalog.Timeline;
import org.lamina.node.planner.snapshot.BlockRun;
import org.lamina.node.planner.snapshot.MarkedBlocks;
import org.lamina.node.planner.strategy.replacement.Victim;

/**
 * The blocks that peers have been promised, and that are therefore not evicted (Taniguchi 2.3.2),
 * within a limit of bytes.
 */
public final class PeerMarks {
  /** A block counts with all its layers, since it may gain the rest while it is marked. */
  private record Promise(NavigableMap<Integer, Long> bytes, Instant expires) {}

  private final Map<CachedTitle, Map<String, Promise>> byTitle = new LinkedHashMap<>();
  private long bytes;

  /**
   * Marks blocks in place of the peer's earlier marks on the title: in order, as many as the limit
   * allows. Says whether the title's marks may have changed.
   */
  public boolean replace(
      String peer, CachedTitle title, Collection<CachedBlock> blocks, Instant expires, long limit) {
    boolean lifted = edit(title, promises -> promises.remove(peer));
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
    return lifted || !marked.isEmpty();
  }

  /**
   * Lifts the marks that have expired or whose peer is gone, and more if the limit was lowered.
   * Returns the titles that have lost any.
   */
  public List<CachedTitle> expire(Instant now, long limit, Predicate<String> isPeer) {
    Predicate<Map.Entry<String, Promise>> over =
        entry ->
            bytes > limit
                || !now.isBefore(entry.getValue().expires())
                || !isPeer.test(entry.getKey());
    List<CachedTitle> changed = new ArrayList<>();
    for (CachedTitle title : List.copyOf(byTitle.keySet())) {
      if (promises(title).entrySet().stream().anyMatch(over)
          && edit(title, promises -> promises.entrySet().removeIf(over))) {
        changed.add(title);
      }
    }
    return changed;
  }

  /** A title's marked blocks, as far as they are on disk. */
  public List<BlockRun> runs(CachedTitle title) {
    return runs(title.timeline(), of(title).stream().boxed());
  }

  public List<MarkedBlocks> list() {
    List<MarkedBlocks> all = new ArrayList<>();
    for (CachedTitle title : byTitle.keySet()) {
      for (Map.Entry<String, Promise> entry : promises(title).entrySet()) {
        Promise promise = entry.getValue();
        for (BlockRun run : runs(title.timeline(), promise.bytes().keySet().stream())) {
          all.add(
              new MarkedBlocks(entry.getKey(), title.id(), title.name(), run, promise.expires()));
        }
      }
    }
    return all;
  }

  /** Says whether the title had any marks. */
  boolean forget(CachedTitle title) {
    return edit(title, Map::clear);
  }

  /** The numbers of a title's marked blocks. */
  SlotSet of(CachedTitle title) {
    SlotSet numbers = new SlotSet();
    promises(title).values().forEach(promise -> promise.bytes().keySet().forEach(numbers::add));
    return numbers;
  }

  /**
   * The top layer of the marked block that matters least (Taniguchi 2.3.5): among the last few of a
   * run, which the peer would only prefetch, the one closest to its title's end.
   */
  Optional<Victim> leastNeeded(int last, Predicate<Victim> mayGo) {
    return byTitle.keySet().stream()
        .flatMap(title -> tails(title, last))
        .filter(mayGo)
        .min(
            Comparator.comparingInt(
                victim -> victim.title().timeline().slots() - victim.block().number()));
  }

  private Stream<Victim> tails(CachedTitle title, int last) {
    SlotSet numbers = of(title);
    return numbers.stream()
        .filter(number -> numbers.nextAbsent(number) - number <= last)
        .boxed()
        .flatMap(number -> Stream.ofNullable(title.timeline().block(number)))
        .map(block -> Victim.of(title, block, block.topLayer(), Double.NEGATIVE_INFINITY));
  }

  /** Says whether the set of marked blocks has changed. */
  private boolean edit(CachedTitle title, Consumer<Map<String, Promise>> change) {
    Map<Integer, Long> before = union(title);
    change.accept(byTitle.computeIfAbsent(title, absent -> new TreeMap<>()));
    byTitle.computeIfPresent(title, (same, promises) -> promises.isEmpty() ? null : promises);
    Map<Integer, Long> after = union(title);
    bytes += sum(after) - sum(before);
    return !after.equals(before);
  }

  private Map<String, Promise> promises(CachedTitle title) {
    return byTitle.getOrDefault(title, Map.of());
  }

  private Map<Integer, Long> union(CachedTitle title) {
    Map<Integer, Long> union = new HashMap<>();
    promises(title).values().forEach(promise -> union.putAll(promise.bytes()));
    return union;
  }

  private static List<BlockRun> runs(Timeline timeline, Stream<Integer> numbers) {
    List<BlockRun> runs = new ArrayList<>();
    timeline.blocks(numbers).forEach(block -> BlockRun.append(runs, timeline.runOf(block)));
    return runs;
  }

  private static long sum(Map<Integer, Long> sizes) {
    return sizes.values().stream().mapToLong(Long::longValue).sum();
  }
}
