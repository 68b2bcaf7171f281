package org.lamina.node.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.Block;
import org.lamina.rtsp.api.Grid;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Title;
import org.lamina.rtsp.api.TitleName;

/** One edition of a title, and its blocks on disk. */
public final class CachedTitle {
  private static final int MAX_LAYERS = 10;

  private final UUID id;
  private final Title title;
  private final NavigableMap<Integer, CachedBlock> blocks = new TreeMap<>();
  private final long[] layerBytes = new long[MAX_LAYERS];
  private int layers = 1;
  private int viewings;

  public CachedTitle(Title title) {
    this.title = title;
    id = UUID.nameUUIDFromBytes(title.name().toString().getBytes(UTF_8));
  }

  /** Follows from the name alone. */
  public UUID id() {
    return id;
  }

  public Title title() {
    return title;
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

  /** The most layers that any of its blocks has had. */
  public int layers() {
    return layers;
  }

  /** How many viewings of it have started since the node did. */
  public int viewings() {
    return viewings;
  }

  public void countViewing() {
    viewings++;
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
        blocks.headMap(Grid.slot(at.micros()), true).descendingMap().values()) {
      Block block = cached.block();
      if (!at.isBefore(block.start().time())) {
        return block.last() || at.isBefore(block.end().time()) ? cached : null;
      }
    }
    return null;
  }

  /** The blocks that start in a time's slot or later. */
  public Collection<CachedBlock> blocksFrom(MediaTime time) {
    return Collections.unmodifiableCollection(
        blocks.tailMap(Grid.slot(time.micros()), true).values());
  }

  /** Whether a block agrees with every block that it touches or overlaps. */
  public boolean fits(Block block) {
    int first = Objects.requireNonNullElse(blocks.lowerKey(block.id().number()), 0);
    int last = block.last() ? Integer.MAX_VALUE : Grid.slot(block.end().time().micros()) + 1;
    return blocks.subMap(first, true, last, true).values().stream()
        .allMatch(other -> agree(block, other.block()));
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
    cached.hold(layer, block.bytes(layer));
    layerBytes[layer] += block.bytes(layer);
    layers = Math.max(layers, block.layers());
    return cached;
  }

  void release(CachedBlock cached, int layer) {
    cached.release(layer);
    layerBytes[layer] -= cached.block().bytes(layer);
    if (cached.isEmpty()) {
      blocks.remove(cached.number());
    }
  }
}
