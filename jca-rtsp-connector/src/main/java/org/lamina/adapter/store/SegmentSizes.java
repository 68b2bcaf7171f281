package org.lamina.adapter.store;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;

/**
 * The sizes of segment files, in two arrays for each edition. A million entries of a hash map would
 * take 100 MB, and the collector seconds of a start.
 */
final class SegmentSizes extends AbstractMap<SegmentId, Long> {
  /** A file's name has one digit for the layer. */
  private static final int LAYERS = 10;

  /** The size of a file that could not be looked at. */
  static final long UNKNOWN = -1;

  private final Map<UUID, Edition> editions = new HashMap<>();

  /** Orders an edition's segments by block, then by layer. */
  static long place(int block, int layer) {
    return (long) block * LAYERS + layer;
  }

  static SegmentId segment(UUID edition, long place) {
    return new SegmentId(new BlockId(edition, (int) (place / LAYERS)), (int) (place % LAYERS));
  }

  /** Takes the arrays over. The places are in rising order. */
  void add(UUID edition, long[] places, long[] sizes) {
    editions.put(edition, new Edition(edition, places, sizes));
  }

  @Override
  public @Nullable Long get(@Nullable Object key) {
    if (!(key instanceof SegmentId segment) || segment.layer() < 0 || segment.layer() >= LAYERS) {
      return null;
    }
    Edition edition = editions.get(segment.block().edition());
    return edition == null
        ? null
        : edition.sizeAt(place(segment.block().number(), segment.layer()));
  }

  @Override
  public boolean containsKey(@Nullable Object key) {
    return get(key) != null;
  }

  @Override
  public Set<Entry<SegmentId, Long>> entrySet() {
    return new AbstractSet<>() {
      @Override
      public Iterator<Entry<SegmentId, Long>> iterator() {
        return editions.values().stream().flatMap(Edition::entries).iterator();
      }

      @Override
      public int size() {
        return editions.values().stream().mapToInt(edition -> (int) edition.known().count()).sum();
      }
    };
  }

  private static final class Edition {
    private final UUID id;
    private final long[] places;
    private final long[] sizes;

    Edition(UUID id, long[] places, long[] sizes) {
      this.id = id;
      this.places = places;
      this.sizes = sizes;
    }

    @Nullable Long sizeAt(long place) {
      int index = Arrays.binarySearch(places, place);
      return index < 0 || sizes[index] == UNKNOWN ? null : sizes[index];
    }

    IntStream known() {
      return IntStream.range(0, places.length).filter(index -> sizes[index] != UNKNOWN);
    }

    Stream<Entry<SegmentId, Long>> entries() {
      return known().mapToObj(index -> Map.entry(segment(id, places[index]), sizes[index]));
    }
  }
}
