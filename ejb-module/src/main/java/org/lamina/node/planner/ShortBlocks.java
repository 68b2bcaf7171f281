package org.lamina.node.planner;

import org.lamina.media.block.Block;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.count.Subject;
import org.lamina.node.planner.index.CachedBlock;
import org.lamina.node.planner.index.CachedTitle;

/**
 * A long GOP in which a seek has landed is stored as a block, though its slot may have an earlier
 * key frame that no fill has seen. Such a block is short at its start. That is no change at the
 * origin, and the whole block takes its place.
 */
record ShortBlocks(Evictor shelf) {
  /** No shorter block is stored from a seek. */
  private static final MediaTime LONG = MediaTime.ofMillis(8000);

  /** Whether the blocks on disk show an offered one to be short. */
  boolean isShort(CachedTitle title, Block offered) {
    CachedBlock same = title.block(offered.id().number());
    CachedBlock before = title.block(title.lastAtOrBefore(offered.id().number() - 1));
    return (same != null
            && same.block().end().matches(offered.end())
            && startsAfter(offered, same.block().start()))
        || (before != null && startsAfter(offered, before.block().end()));
  }

  /**
   * Drops the short block that an offered one replaces, and has the one after it fetched again if
   * that is short.
   */
  void makeWayFor(CachedTitle title, Block offered) {
    CachedBlock same = title.block(offered.id().number());
    if (same != null
        && same.block().end().matches(offered.end())
        && startsAfter(same.block(), offered.start())) {
      shelf.drop(same, 0, same.block().layers(), Subject.Cause.CHANGED);
    }
    CachedBlock next =
        offered.last() ? null : title.block(SlotGrid.slot(offered.end().time().micros()));
    if (next != null && startsAfter(next.block(), offered.end())) {
      next.outgrow();
    }
  }

  /** Whether a long block starts in a key frame's slot, but after it. */
  private static boolean startsAfter(Block block, Landmark keyFrame) {
    MediaTime start = block.start().time();
    return !block.end().time().isBefore(start.plus(LONG))
        && keyFrame.hasFingerprint()
        && SlotGrid.slot(keyFrame.time().micros()) == block.id().number()
        && keyFrame.time().plus(MediaTime.TOLERANCE).isBefore(start);
  }
}
