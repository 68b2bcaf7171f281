package org.lamina.node.planner;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Trouble;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;
import org.lamina.node.planner.catalog.CacheIndex;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.catalog.Freshness;
import org.lamina.node.planner.catalog.RecentHoles;
import org.lamina.node.planner.edition.Editions;
import org.lamina.node.planner.eviction.Evictor;
import org.lamina.node.planner.prefetch.Preloads;
import org.lamina.node.planner.prefetch.Repairs;
import org.lamina.node.planner.snapshot.Effects;
import org.lamina.node.planner.viewing.ActiveViewings;

/** Takes blocks into the cache, from fills and from peers alike, and the news of their files. */
public record Storage(
    CacheIndex index,
    Freshness freshness,
    RecentHoles holes,
    ActiveViewings viewings,
    Evictor evictor,
    Preloads preloads,
    Repairs repairs,
    Effects effects) {
  private static final String NO_ROOM =
      "the cache is full, and what it holds is pinned, in use or ranked higher by the policy";

  /**
   * @param layers those to write
   * @param refused whether any layer that the disk lacks is not among them
   */
  record Reservation(List<Integer> layers, boolean refused) {}

  /** Web objects hold so much of the disk. The next shrinking then makes room for them. */
  public void webBytesOnDisk(long bytes) {
    evictor.leaveForWeb(bytes);
  }

  public void blockHasAHole(BlockId id) {
    CachedTitle title = index.ofEdition(id.edition());
    if (title != null) {
      holes.note(title, id.number());
      effects.changed(title.id(), id.number());
    }
  }

  /** Something has gone wrong with a block's files. */
  public void troubled(BlockId block, Trouble.Kind kind, String cause) {
    CachedTitle title = index.ofEdition(block.edition());
    if (title != null) {
      effects.troubled(title.name(), kind, cause);
    }
  }

  /** Says whether the segment counted as stored, and was not evicted just before it was read. */
  public boolean segmentUnreadable(SegmentId segment) {
    CachedTitle title = index.ofEdition(segment.block().edition());
    CachedBlock block = title == null ? null : title.timeline().block(segment.block().number());
    if (title == null || block == null || !block.holds(segment.layer())) {
      return false;
    }
    evictor.unreadable(title, block, segment.layer());
    repairs.note(title, block.number());
    return true;
  }

  /**
   * Makes room for a block's lowest layers. If there are any to write, {@link #written} must
   * follow.
   *
   * @param relayed whether another member owns the title, and alone stores it
   */
  Reservation reserve(CachedTitle title, Block block, int layers, boolean relayed) {
    if (!freshness.mayStore(title)) {
      effects.troubled(title.name(), Trouble.Kind.NO_STORE, Editions.NO_STORE);
      preloads.fail(title, Editions.NO_STORE);
      notStored(title);
      return new Reservation(List.of(), true);
    }
    int missing = evictor.missing(title, block, layers).size();
    List<Integer> toWrite =
        missing == 0 || relayed ? List.of() : evictor.reserve(title, block, layers);
    boolean refused = toWrite.size() < missing;
    if (refused) {
      if (!relayed) {
        effects.troubled(title.name(), Trouble.Kind.NO_ROOM, NO_ROOM);
      }
      notStored(title);
    }
    return new Reservation(toWrite, refused);
  }

  /**
   * Returns the block as it is now on disk; empty if the layers were not kept.
   *
   * @param title null if the fill or fetch is no longer known
   */
  Optional<CachedBlock> written(
      @Nullable CachedTitle title, Block block, List<Integer> layers, boolean succeeded) {
    Optional<CachedBlock> held = evictor.written(block, layers, succeeded);
    if (held.isEmpty() && title != null) {
      notStored(title);
    }
    return held;
  }

  /** What cannot be stored is fetched only for viewers who are about to play it. */
  private void notStored(CachedTitle title) {
    viewings.ranOutOfRoom(title);
    repairs.forget(title);
  }
}
