package org.lamina.node.plan;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lamina.node.index.CachedTitle;
import org.lamina.rtsp.api.MediaTime;

/** A viewing, as the planner follows it. */
final class Watcher {
  final CachedTitle title;

  /** Fills that could not supply the block now wanted. */
  final Set<Long> spent = new HashSet<>();

  /** The start of the block last asked for; null before the first PLAY. */
  @Nullable MediaTime position;

  /** Where that block comes from; null for the disk. */
  @Nullable RunningFill fill;

  Watcher(CachedTitle title) {
    this.title = title;
  }

  /** Whether a time lies between its position and a distance ahead of that. */
  boolean approaches(MediaTime time, MediaTime distance) {
    return position != null
        && !time.plus(MediaTime.TOLERANCE).isBefore(position)
        && !position.plus(distance).isBefore(time);
  }
}
