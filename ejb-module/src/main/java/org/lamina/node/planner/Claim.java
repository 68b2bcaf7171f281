package org.lamina.node.planner;

import org.jspecify.annotations.Nullable;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;

/**
 * A viewing's need of its origin's link: the next block that it cannot have from the disk, however
 * far ahead that is.
 *
 * @param fill the running fill that brings that block, if there is one
 */
record Claim(ViewingState watcher, MediaTime from, @Nullable RunningFill fill) {
  private record Gap(Object title, int slot) {}

  /** Equal for the claims that one fill meets. */
  Object place() {
    if (fill != null) {
      return fill;
    }
    return watcher.title.isLive() ? watcher : new Gap(watcher.title, SlotGrid.slot(from.micros()));
  }

  /** How many slots the viewing can play before it needs the block. */
  int ahead() {
    return Math.max(0, SlotGrid.slot(from.micros()) - watcher.slot());
  }

  /** Whether the link is being used or kept for it, so that others can count on it too. */
  boolean isHeld() {
    return watcher.granted > 0 || isFollowed();
  }

  boolean isFollowed() {
    return fill != null && fill.equals(watcher.fill);
  }

  int layers() {
    return fill != null
        ? fill.order.layers()
        : Math.max(1, Math.min(watcher.granted, watcher.layers));
  }
}
