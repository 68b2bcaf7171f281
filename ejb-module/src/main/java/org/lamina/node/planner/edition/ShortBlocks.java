package org.lamina.node.planner.edition;

import java.util.Optional;
import org.lamina.media.block.Block;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.Timeline;

/**
 * A long GOP in which a seek has landed is stored as a block, though its slot may have an earlier
 * key frame that no fill has seen. Such a block is short at its start. That is no change at the
 * origin, and the whole block takes its place.
 */
final class ShortBlocks {
  /** No shorter block is stored from a seek. */
  private static final MediaTime LONG = MediaTime.ofMillis(8000);

  private ShortBlocks() {}

  /** Whether the blocks on disk show an offered one to be short. */
  static boolean isShort(Timeline timeline, Block offered) {
    CachedBlock same = timeline.block(offered.number());
    CachedBlock before = timeline.blockAtOrBefore(offered.number() - 1);
    return (same != null
            && same.block().end().matches(offered.end())
            && startsAfter(offered, same.block().start()))
        || (before != null && startsAfter(offered, before.block().end()));
  }

  /** The short block on disk whose place an offered one takes. */
  static Optional<CachedBlock> replacedBy(Timeline timeline, Block offered) {
    return Optional.ofNullable(timeline.block(offered.number()))
        .filter(
            same ->
                same.block().end().matches(offered.end())
                    && startsAfter(same.block(), offered.start()));
  }

  /** The block on disk after an offered one, if that shows it to be short. */
  static Optional<CachedBlock> shortAfter(Timeline timeline, Block offered) {
    return Optional.ofNullable(offered.last() ? null : timeline.block(offered.end().time().slot()))
        .filter(next -> startsAfter(next.block(), offered.end()));
  }

  /** Whether a long block starts in a key frame's slot, but after it. */
  private static boolean startsAfter(Block block, Landmark keyFrame) {
    MediaTime start = block.start().time();
    return !block.end().time().isBefore(start.plus(LONG))
        && keyFrame.hasFingerprint()
        && keyFrame.time().slot() == block.number()
        && keyFrame.time().plus(MediaTime.TOLERANCE).isBefore(start);
  }
}
