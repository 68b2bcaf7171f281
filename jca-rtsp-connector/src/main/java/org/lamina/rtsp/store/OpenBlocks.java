package org.lamina.rtsp.store;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.Block;
import org.lamina.rtsp.api.BlockId;
import org.lamina.rtsp.api.Supply;
import org.lamina.rtsp.media.Footage;
import org.lamina.rtsp.media.Layering;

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
    private final Supply.Stored stored;
    private final List<Mapping> mappings;
    private final Footage footage;
    private int holders = 1;
    private boolean swept;
    private volatile long checkedAt = System.nanoTime();

    private Open(Supply.Stored stored, List<Mapping> mappings) {
      this.stored = stored;
      this.mappings = mappings.stream().map(Mapping::bare).toList();
      footage =
          new Footage(
              stored.block(),
              Layering.merge(
                  mappings.stream().flatMap(m -> m.contents().entries().stream()).toList()));
    }

    public Footage footage() {
      return footage;
    }

    /** How many of the lowest layers it has: perhaps more than were asked for. */
    public int layers() {
      return stored.layers();
    }

    /** A mapping shows what happens to its file, so it is checked again for later viewings. */
    private boolean isIntact() {
      if (footage.isDamaged()) {
        return false;
      }
      long now = System.nanoTime();
      if (now - checkedAt < TRUST_NANOS) {
        return true;
      }
      boolean intact = mappings.stream().allMatch(Mapping::isIntact);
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

  public Open open(Supply.Stored stored) throws UnreadableSegment {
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

  private synchronized @Nullable Open share(Supply.Stored stored) {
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
    due.forEach(open -> open.mappings.forEach(Mapping::unmap));
  }

  private List<Mapping> map(Supply.Stored stored) throws UnreadableSegment {
    Block block = stored.block();
    List<Mapping> mappings = new ArrayList<>();
    try {
      for (int layer = 0; layer < stored.layers(); layer++) {
        if (block.bytes(layer) > 0) {
          Mapping mapping = folder.map(block.segment(layer));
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
      mappings.forEach(Mapping::unmap);
      throw unreadable;
    }
  }
}
