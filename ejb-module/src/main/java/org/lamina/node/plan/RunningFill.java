package org.lamina.node.plan;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.node.index.CachedTitle;
import org.lamina.rtsp.api.FillOrder;
import org.lamina.rtsp.api.Grid;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.MediaTime;

/** A fill, as the planner follows it: from its order until its last blocks have left memory. */
final class RunningFill {
  final FillOrder order;
  final CachedTitle title;

  /** It goes on to here whether or not a viewing needs it. */
  final MediaTime until;

  /** The start of its first block, which is not whole unless it is the title's first. */
  @Nullable Landmark begin;

  /** The start of the block that it is receiving. */
  Landmark head;

  /** The length of the block before that. */
  MediaTime stride = Grid.STEP;

  boolean stopping;
  boolean offered;
  @Nullable Instant ended;

  RunningFill(FillOrder order, CachedTitle title, MediaTime until) {
    this.order = order;
    this.title = title;
    this.until = until;
    head = order.from();
  }

  long id() {
    return order.id();
  }

  boolean isRunning() {
    return !stopping && ended == null;
  }

  void reach(Landmark start) {
    if (begin == null) {
      begin = start;
    } else {
      stride = start.time().minus(head.time());
    }
    head = start;
  }

  /** Whether it has not come to the block that it was ordered for, or is in a seek's first. */
  boolean isLeadingIn() {
    return begin == null
        || head.time().plus(MediaTime.TOLERANCE).isBefore(order.from().time())
        || (order.seek() && head.equals(begin));
  }

  /** Whether it has had a time's block, is receiving it, or comes to it next. */
  boolean covers(MediaTime time) {
    MediaTime at = time.plus(MediaTime.TOLERANCE);
    MediaTime from = order.from().time();
    if (at.isBefore(from) && (begin == null || at.isBefore(begin.time()))) {
      return false;
    }
    if (stopping) {
      return at.isBefore(head.time());
    }
    MediaTime front = Collections.max(List.of(head.time(), from));
    return ended != null
        || time.isNear(from)
        || at.isBefore(front.plus(Collections.max(List.of(stride, Grid.STEP))));
  }
}
