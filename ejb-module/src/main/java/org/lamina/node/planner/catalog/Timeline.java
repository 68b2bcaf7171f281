package org.lamina.node.planner.catalog;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.block.Block;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.media.time.SlotSet;
import org.lamina.node.planner.snapshot.BlockRun;

/**
 * The blocks of one piece of footage that are on disk, by slot. Its memory follows what is cached,
 * and not the footage's length. Only {@link CacheIndex} adds and removes segments.
 */
public final class Timeline {
  private final NavigableMap<Integer, CachedBlock> blocks = new TreeMap<>();

  /** At index n, the numbers of the blocks whose {@link CachedBlock#grade} is n. */
  private final List<SlotSet> byGrade = new ArrayList<>(0);

  /** The slots whose blocks have every layer. */
  private final SlotSet complete = new SlotSet();

  private int slots;

  /** The slot after the footage's last. */
  public int slots() {
    return slots;
  }

  public boolean isEmpty() {
    return blocks.isEmpty();
  }

  /** By rising number. */
  public Collection<CachedBlock> blocks() {
    return Collections.unmodifiableCollection(blocks.values());
  }

  /** Those of some numbers that are on disk. */
  public Stream<CachedBlock> blocks(Stream<Integer> numbers) {
    return numbers.flatMap(number -> Stream.ofNullable(block(number)));
  }

  public @Nullable CachedBlock block(int number) {
    return blocks.get(number);
  }

  public @Nullable CachedBlock blockAtOrBefore(int number) {
    return block(lastAtOrBefore(number));
  }

  /** The block that covers a slot. */
  public @Nullable CachedBlock blockIn(int slot) {
    CachedBlock cached = blockAtOrBefore(slot);
    return cached != null && slot < slotAfter(cached) ? cached : null;
  }

  /** The block that covers a time. A time near a seam belongs to the later block. */
  public @Nullable CachedBlock blockAt(MediaTime time) {
    MediaTime at = time.plus(MediaTime.TOLERANCE);
    for (CachedBlock cached : blocks.headMap(at.slot(), true).descendingMap().values()) {
      Block block = cached.block();
      if (!at.isBefore(block.start().time())) {
        return block.last() || at.isBefore(block.end().time()) ? cached : null;
      }
    }
    return null;
  }

  /**
   * The block at a place, if it has so many layers and is not outgrown. If the place is a known
   * frame, the block must start with it.
   */
  public @Nullable CachedBlock playableAt(Landmark place, int layers) {
    CachedBlock cached = blockAt(place.time());
    return cached != null
            && cached.hasLayers(layers)
            && !cached.isOutgrown()
            && cached.canStartAt(place)
        ? cached
        : null;
  }

  /**
   * The block that stands in at a place until the footage that its recording has gained is there.
   */
  public Optional<CachedBlock> outgrownAt(Landmark place) {
    return Optional.ofNullable(blockAt(place.time()))
        .filter(cached -> cached.isOutgrown() && cached.hasLayers(1) && cached.canStartAt(place))
        .filter(cached -> place.time().isBefore(cached.block().end().time()));
  }

  /** The number of the block that follows a block. */
  public int slotAfter(CachedBlock cached) {
    Block block = cached.block();
    return Math.max(cached.number() + 1, block.last() ? slots : block.end().time().slot());
  }

  /** The slots that a block covers, and how many of its layers can be played. */
  public BlockRun runOf(CachedBlock cached) {
    return new BlockRun(cached.number(), slotAfter(cached) - 1, cached.playableLayers());
  }

  /** Whether a block on disk starts or ends with a landmark that has a fingerprint. */
  public boolean hasEdgeAt(Landmark mark) {
    int slot = mark.time().plus(MediaTime.TOLERANCE).slot();
    return mark.hasFingerprint()
        && blocks.headMap(slot, true).descendingMap().values().stream()
            .limit(2)
            .map(CachedBlock::block)
            .flatMap(block -> Stream.of(block.start(), block.end()))
            .anyMatch(edge -> edge.hasFingerprint() && edge.matches(mark));
  }

  /** The highest block number up to a given one, or -1. */
  public int lastAtOrBefore(int number) {
    return Objects.requireNonNullElse(blocks.floorKey(number), -1);
  }

  /** The first slot from a given one on that lacks a layer; it may lie beyond the footage's end. */
  public int firstIncomplete(int slot) {
    return complete.nextAbsent(slot);
  }

  public boolean isIncomplete(int slot) {
    return !complete.contains(slot);
  }

  /** The highest block number up to a given one that reaches up to just so many layers, or -1. */
  public int lastOfGrade(int layers, int number) {
    return layers < byGrade.size() ? byGrade.get(layers).previousPresent(number) : -1;
  }

  /**
   * Where the first block that lacks one of so many layers starts, from one slot up to but not
   * including another.
   */
  public Optional<Landmark> firstMissing(int from, int to, int layers) {
    int slot = from;
    while (slot < Math.min(to, slots)) {
      CachedBlock before = blockAtOrBefore(slot);
      if (before == null || slotAfter(before) < slot) {
        return Optional.of(Landmark.at(new MediaTime(SlotGrid.line(slot))));
      }
      if (slotAfter(before) == slot) {
        return Optional.of(before.block().end());
      }
      if (!before.hasLayers(layers) || before.isOutgrown()) {
        return Optional.of(before.block().start());
      }
      slot = slotAfter(before);
    }
    return Optional.empty();
  }

  public int layersIn(int slot) {
    CachedBlock cached = blockIn(slot);
    return cached == null ? 0 : cached.playableLayers();
  }

  /**
   * How many layers can be played, from one slot up to but not including another. The runs leave no
   * slot out, and neighbours differ in their layers.
   */
  public List<BlockRun> runs(int from, int to) {
    List<BlockRun> runs = new ArrayList<>();
    int next = from;
    for (CachedBlock cached : blocks.subMap(Math.min(lastAtOrBefore(from), to), to).values()) {
      int end = Math.min(to, slotAfter(cached));
      if (next < cached.number()) {
        BlockRun.append(runs, new BlockRun(next, cached.number() - 1, 0));
        next = cached.number();
      }
      if (next < end) {
        BlockRun.append(runs, new BlockRun(next, end - 1, cached.playableLayers()));
        next = end;
      }
    }
    if (next < to) {
      BlockRun.append(runs, new BlockRun(next, to - 1, 0));
    }
    return runs;
  }

  /** The share of a window that is on disk with every layer, from 0 to 1. */
  public double cachedShare(Window window) {
    long whole =
        blocks.subMap(lastAtOrBefore(window.firstSlot()), window.endSlot()).values().stream()
            .filter(cached -> cached.isWhole() && !cached.isOutgrown())
            .mapToLong(cached -> window.overlap(cached.block()))
            .sum();
    return Math.min(1, whole / (double) window.length().micros());
  }

  /** Whether a block agrees with every block that it touches or overlaps. */
  public boolean fits(Block block) {
    CachedBlock same = blocks.get(block.number());
    return (same == null || agree(block, same.block())) && fitsBetweenOthers(block);
  }

  /** Like {@link #fits}, leaving out the cached block that has the same number. */
  public boolean fitsBetweenOthers(Block block) {
    int first = Objects.requireNonNullElse(blocks.lowerKey(block.number()), 0);
    int last = block.last() ? Integer.MAX_VALUE : block.end().time().slot() + 1;
    return blocks.subMap(first, true, last, true).values().stream()
        .allMatch(other -> other.number() == block.number() || agree(block, other.block()));
  }

  void endAt(int endSlot) {
    slots = endSlot;
  }

  CachedBlock hold(Block block, int layer) {
    CachedBlock cached = blocks.computeIfAbsent(block.number(), number -> new CachedBlock(block));
    withGradeOf(cached).remove(cached.number());
    cached.hold(layer, block.bytes(layer));
    classify(cached);
    return cached;
  }

  void release(CachedBlock cached, int layer) {
    withGradeOf(cached).remove(cached.number());
    cached.release(layer);
    classify(cached);
  }

  private void classify(CachedBlock cached) {
    complete.set(cached.number(), slotAfter(cached), cached.isWhole());
    if (cached.isEmpty()) {
      blocks.remove(cached.number());
    } else {
      withGradeOf(cached).add(cached.number());
    }
  }

  private SlotSet withGradeOf(CachedBlock cached) {
    int grade = cached.grade();
    while (byGrade.size() <= grade) {
      byGrade.add(new SlotSet());
    }
    return byGrade.get(grade);
  }

  private static boolean agree(Block one, Block other) {
    if (one.id().equals(other.id())) {
      return one.start().matches(other.start())
          && one.end().matches(other.end())
          && one.layers() == other.layers()
          && IntStream.range(0, one.layers())
              .allMatch(layer -> (one.bytes(layer) == 0) == (other.bytes(layer) == 0));
    }
    Block earlier = one.number() < other.number() ? one : other;
    Landmark next = (earlier.equals(one) ? other : one).start();
    Landmark end = earlier.end();
    return !earlier.last()
        && (end.time().isNear(next.time()) ? end.matches(next) : end.time().isBefore(next.time()));
  }
}
