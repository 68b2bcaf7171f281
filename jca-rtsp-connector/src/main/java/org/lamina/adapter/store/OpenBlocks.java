package org.lamina.adapter.store;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockSource;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.layering.Layering;
import org.lamina.media.segment.UnreadableSegment;

/**
 * The mapped blocks that viewings share. A block stays mapped while any viewing holds it, and for a
 * while afterwards in case another comes by.
 */
public final class OpenBlocks {
  private static final int MAX_IDLE = 2048;
  private static final long TRUST_NANOS = 1_000_000_000;

  private final SegmentFolder folder;
  private final Map<BlockId, Open> current = new HashMap<>();

  /** Those that no viewing holds, longest idle first. */
  private final Set<Open> idle = new LinkedHashSet<>();

  /** Idle blocks whose files are gone, or that are too many, until a worker unmaps them. */
  private final List<Open> unwanted = new ArrayList<>();

  public OpenBlocks(SegmentFolder folder) {
    this.folder = folder;
  }

  /** A mapped block. */
  public final class Open {
    private final BlockSource.Stored stored;
    private final List<MappedSegment> mappings;
    private final BlockFrames frames;
    private int holders = 1;
    private boolean swept;
    private volatile long checkedAt = System.nanoTime();

    private Open(BlockSource.Stored stored, List<MappedSegment> mappings) {
      this.stored = stored;
      this.mappings = mappings.stream().map(MappedSegment::bare).toList();
      List<List<Layering.Entry>> layers =
          new ArrayList<>(Collections.nCopies(stored.layers(), List.of()));
      mappings.forEach(
          mapping -> layers.set(mapping.contents().layer(), mapping.contents().entries()));
      frames = Layering.merge(stored.block(), layers);
    }

    public BlockFrames frames() {
      return frames;
    }

    /** How many of the lowest layers it has: perhaps more than were asked for. */
    public int layers() {
      return stored.layers();
    }

    /** A mapping shows what happens to its file, so it is checked again for later viewings. */
    private boolean isIntact() {
      if (frames.isDamaged()) {
        return false;
      }
      long now = System.nanoTime();
      if (now - checkedAt < TRUST_NANOS) {
        return true;
      }
      boolean intact = mappings.stream().allMatch(MappedSegment::isIntact);
      if (intact) {
        checkedAt = now;
      }
      return intact;
    }

    /** Call once for each {@link #open}, after the last read of a frame. Does not wait. */
    public void release() {
      synchronized (OpenBlocks.this) {
        if (--holders == 0) {
          if (equals(current.get(stored.block().id()))) {
            idle.add(this);
          } else {
            unwanted.add(this);
          }
        }
      }
    }
  }

  public Open open(BlockSource.Stored stored) throws UnreadableSegment {
    BlockId id = stored.block().id();
    Open shared = share(stored);
    if (shared != null && shared.isIntact()) {
      return shared;
    }
    if (shared != null) {
      shared.release();
      invalidate(id);
    }
    Open fresh = new Open(stored, map(stored));
    synchronized (this) {
      retire(id);
      current.put(id, fresh);
      if (idle.size() > MAX_IDLE) {
        retire(idle.iterator().next().stored.block().id());
      }
    }
    unmapUnwanted();
    return fresh;
  }

  private synchronized @Nullable Open share(BlockSource.Stored stored) {
    Open shared = current.get(stored.block().id());
    if (shared == null
        || !shared.stored.block().equals(stored.block())
        || shared.layers() < stored.layers()) {
      return null;
    }
    idle.remove(shared);
    shared.holders++;
    shared.swept = false;
    return shared;
  }

  /** Forgets a block whose files have changed. */
  public void invalidate(BlockId id) {
    synchronized (this) {
      retire(id);
    }
    unmapUnwanted();
  }

  /** Unmaps the blocks that have been idle since the sweep before. */
  public void sweep() {
    synchronized (this) {
      for (Open open : List.copyOf(idle)) {
        if (open.swept) {
          retire(open.stored.block().id());
        }
        open.swept = true;
      }
    }
    unmapUnwanted();
  }

  /** Unmaps every block that no viewing holds. */
  public void clear() {
    synchronized (this) {
      List.copyOf(current.keySet()).forEach(this::retire);
    }
    unmapUnwanted();
  }

  private void retire(BlockId id) {
    Open open = current.remove(id);
    if (open != null && idle.remove(open)) {
      unwanted.add(open);
    }
  }

  private void unmapUnwanted() {
    List<Open> due;
    synchronized (this) {
      due = List.copyOf(unwanted);
      unwanted.clear();
    }
    due.forEach(open -> open.mappings.forEach(MappedSegment::unmap));
  }

  private List<MappedSegment> map(BlockSource.Stored stored) throws UnreadableSegment {
    Block block = stored.block();
    List<MappedSegment> mappings = new ArrayList<>();
    try {
      for (int layer = 0; layer < stored.layers(); layer++) {
        if (block.bytes(layer) > 0) {
          MappedSegment mapping = folder.map(block.segment(layer));
          mappings.add(mapping);
          Block inFile = mapping.contents().block();
          if (!inFile.start().matches(block.start()) || !inFile.end().matches(block.end())) {
            throw new UnreadableSegment(
                block.segment(layer), "it holds other footage than the table says");
          }
        }
      }
      return mappings;
    } catch (UnreadableSegment unreadable) {
      mappings.forEach(MappedSegment::unmap);
      throw unreadable;
    }
  }
}
