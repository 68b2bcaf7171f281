package org.lamina.node.planner.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.block.Block;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/** One edition of a title, and its blocks on disk. */
public final class CachedTitle {
  public static final int MAX_LAYERS = 10;

  private final UUID id;
  private Title title;
  private final NavigableMap<Integer, CachedBlock> blocks = new TreeMap<>();
  private final long[] layerBytes = new long[MAX_LAYERS];
  private final BlockAverages shape = new BlockAverages();

  /** The numbers of the blocks of each grade. */
  private final @Nullable BitSet[] grades = new BitSet[MAX_LAYERS + 1];

  /** The slots whose blocks have every layer. */
  private final BitSet complete = new BitSet();

  public CachedTitle(Title title) {
    this.title = title;
    id = idOf(title.name());
  }

  /** A title's id follows from its name alone. */
  public static UUID idOf(TitleName name) {
    return UUID.nameUUIDFromBytes((name.origin() + "/" + name.path()).getBytes(UTF_8));
  }

  public UUID id() {
    return id;
  }

  public Title title() {
    return title;
  }

  /** Takes another description of the same edition: a new validity, or a recording's new times. */
  public void redescribe(Description description) {
    title = new Title(title.name(), title.edition(), description);
  }

  public TitleName name() {
    return title.name();
  }

  public boolean isLive() {
    return title.description().duration() == null;
  }

  /** Zero for a live source. */
  public MediaTime duration() {
    return Objects.requireNonNullElse(title.description().duration(), MediaTime.ZERO);
  }

  /** How many grid slots its duration touches. */
  public int slots() {
    return SlotGrid.slot(duration().micros() - 1) + 1;
  }

  public BlockAverages shape() {
    return shape;
  }

  /** The most layers that any of its blocks is known to have. */
  public int layers() {
    return shape.layers();
  }

  public long bytes(int layer) {
    return layerBytes[layer];
  }

  public long bytes() {
    return Arrays.stream(layerBytes).sum();
  }

  /** By rising number. */
  public Collection<CachedBlock> blocks() {
    return Collections.unmodifiableCollection(blocks.values());
  }

  public @Nullable CachedBlock block(int number) {
    return blocks.get(number);
  }

  /** The block that covers a time. A time near a seam belongs to the later block. */
  public @Nullable CachedBlock blockAt(MediaTime time) {
    MediaTime at = time.plus(MediaTime.TOLERANCE);
    for (CachedBlock cached :
        blocks.headMap(SlotGrid.slot(at.micros()), true).descendingMap().values()) {
      Block block = cached.block();
      if (!at.isBefore(block.start().time())) {
        return block.last() || at.isBefore(block.end().time()) ? cached : null;
      }
    }
    return null;
  }

  /** Whether a block on disk starts or ends with a landmark that has a fingerprint. */
  public boolean hasEdgeAt(Landmark mark) {
    int slot = SlotGrid.slot(mark.time().plus(MediaTime.TOLERANCE).micros());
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

  /** The first slot from a given one on that lacks a layer; it may lie beyond the title's end. */
  public int firstIncomplete(int slot) {
    return complete.nextClearBit(slot);
  }

  /** The highest block number up to a given one that reaches up to just so many layers, or -1. */
  public int lastOfGrade(int layers, int number) {
    BitSet numbers = grades[layers];
    return numbers == null ? -1 : numbers.previousSetBit(number);
  }

  /** How many layers can be played in each slot, less a last slot that it barely reaches into. */
  public int[] heights() {
    return heights(
        0, (int) Math.max(1, Math.round(duration().seconds() / SlotGrid.STEP.seconds())));
  }

  /** How many layers can be played in each slot, from one up to but not including another. */
  public int[] heights(int from, int to) {
    int[] heights = new int[to - from];
    for (CachedBlock cached : blocks.subMap(Math.min(from, lastAtOrBefore(from)), to).values()) {
      int end = Math.min(to, cached.nextNumber());
      if (end > from) {
        Arrays.fill(
            heights, Math.max(from, cached.number()) - from, end - from, cached.playableLayers());
      }
    }
    return heights;
  }

  /** Whether a block agrees with every block that it touches or overlaps. */
  public boolean fits(Block block) {
    CachedBlock same = blocks.get(block.id().number());
    return (same == null || agree(block, same.block())) && fitsBetweenOthers(block);
  }

  /** The same, but for the block of its own number. */
  public boolean fitsBetweenOthers(Block block) {
    int first = Objects.requireNonNullElse(blocks.lowerKey(block.id().number()), 0);
    int last = block.last() ? Integer.MAX_VALUE : SlotGrid.slot(block.end().time().micros()) + 1;
    return blocks.subMap(first, true, last, true).values().stream()
        .allMatch(other -> other.number() == block.id().number() || agree(block, other.block()));
  }

  private static boolean agree(Block one, Block other) {
    if (one.id().equals(other.id())) {
      return one.start().matches(other.start())
          && one.end().matches(other.end())
          && one.layers() == other.layers()
          && IntStream.range(0, one.layers())
              .allMatch(layer -> (one.bytes(layer) == 0) == (other.bytes(layer) == 0));
    }
    Block earlier = one.id().number() < other.id().number() ? one : other;
    Landmark next = (earlier.equals(one) ? other : one).start();
    Landmark end = earlier.end();
    return !earlier.last()
        && (end.time().isNear(next.time()) ? end.matches(next) : end.time().isBefore(next.time()));
  }

  CachedBlock hold(Block block, int layer) {
    CachedBlock cached =
        blocks.computeIfAbsent(block.id().number(), number -> new CachedBlock(this, block));
    regrade(cached, () -> cached.hold(layer, block.bytes(layer)));
    layerBytes[layer] += block.bytes(layer);
    shape.widen(block.layers());
    return cached;
  }

  private void regrade(CachedBlock cached, Runnable change) {
    numbersOf(cached).ifPresent(numbers -> numbers.clear(cached.number()));
    change.run();
    numbersOf(cached).ifPresent(numbers -> numbers.set(cached.number()));
    complete.set(cached.number(), cached.nextNumber(), cached.isWhole());
  }

  private Optional<BitSet> numbersOf(CachedBlock cached) {
    int grade = cached.grade();
    if (grade > 0 && grades[grade] == null) {
      grades[grade] = new BitSet();
    }
    return Optional.ofNullable(grades[grade]);
  }

  void release(CachedBlock cached, int layer) {
    regrade(cached, () -> cached.release(layer));
    layerBytes[layer] -= cached.block().bytes(layer);
    if (cached.isEmpty()) {
      blocks.remove(cached.number());
    }
  }
}
