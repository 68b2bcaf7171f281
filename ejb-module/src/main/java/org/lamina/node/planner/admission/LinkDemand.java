package org.lamina.node.planner.admission;

import org.jspecify.annotations.Nullable;
import org.lamina.media.time.MediaTime;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.fill.RunningFill;
import org.lamina.node.planner.viewing.Playhead;
import org.lamina.node.planner.viewing.ViewingState;

/**
 * A viewing's need of its origin's link: the next block that it cannot have from the disk or a
 * peer, however far ahead that is.
 *
 * @param playhead where the viewing is, or is proposed to be
 * @param fill the running fill that brings that block, if there is one
 */
record LinkDemand(
    ViewingState viewing, Playhead playhead, MediaTime from, @Nullable RunningFill fill) {
  private record UnfilledSlot(CachedTitle title, int slot) {}

  CachedTitle title() {
    return viewing.title();
  }

  int slot() {
    return from.slot();
  }

  /** Equal for the demands that one fill meets. */
  Object fillKey() {
    if (fill != null) {
      return fill;
    }
    return title().isLive() ? viewing : new UnfilledSlot(title(), slot());
  }

  /** How many slots the viewing can play before it needs the block. */
  int slotsAhead() {
    return Math.max(0, slot() - playhead.slot());
  }

  /**
   * Whether the link is being used or kept for the block, so that other viewings can count on it
   * too.
   */
  boolean isSecured() {
    return playhead.grant().layers() > 0 || isFollowed();
  }

  boolean isFollowed() {
    return fill != null && playhead.follows(fill);
  }

  int layers() {
    return fill != null
        ? fill.layers()
        : Math.max(1, Math.min(playhead.grant().layers(), playhead.layers()));
  }
}
