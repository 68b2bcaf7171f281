package org.lamina.node.planner;

import java.time.Instant;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOrder;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.link.FillPace;
import org.lamina.node.planner.snapshot.Choice;

/** A fill, as the planner follows it: from its order until its last blocks have left memory. */
final class RunningFill {
  final FillOrder order;
  final FillRequest errand;
  final CachedTitle title;
  final Instant ordered;

  /** See {@link Links#lane}. */
  final String lane;

  final FillPace pace = new FillPace();

  /** The start of its first block, which is not whole unless it is the title's first. */
  @Nullable Landmark begin;

  /** The start of the block that it is receiving. */
  Landmark head;

  /** The length of the block before that. */
  MediaTime stride = SlotGrid.STEP;

  /** The viewing whose prefetch request it answers. */
  @Nullable ViewingState sponsor;

  /** How many blocks it has begun since its lead-in, and since the last that it could offer. */
  int blocks;

  int unoffered;

  /** The slots whose blocks went to the disk, and so have left its memory. */
  final BitSet storedSlots = new BitSet();

  boolean stopping;
  boolean offered;
  boolean stored;
  boolean refused;
  @Nullable Instant ended;

  RunningFill(FillOrder order, FillRequest errand, String lane, Instant ordered) {
    this.lane = lane;
    this.order = order;
    this.errand = errand;
    this.ordered = ordered;
    title = errand.title();
    head = order.from();
  }

  long id() {
    return order.id();
  }

  boolean isRunning() {
    return !stopping && ended == null;
  }

  boolean isBackground() {
    return errand.purpose() == FillRequest.Purpose.BACKGROUND;
  }

  Choice.Way way() {
    return isLeadingIn() && blocks == 0 ? Choice.Way.QUEUED : Choice.Way.UNDER_WAY;
  }

  void reach(Landmark start) {
    if (begin == null) {
      begin = start;
    } else {
      stride = start.time().minus(head.time());
    }
    head = start;
    if (!isLeadingIn()) {
      blocks++;
      unoffered++;
    }
  }

  /** Whether it has not come to the block that it was ordered for, or is in a seek's first. */
  boolean isLeadingIn() {
    return begin == null
        || head.time().plus(MediaTime.TOLERANCE).isBefore(order.from().time())
        || (order.seek() && head.equals(begin));
  }

  /** Where it is, or where it was ordered from if it has not got there. */
  MediaTime front() {
    return Collections.max(List.of(head.time(), order.from().time()));
  }

  /**
   * Whether a time is within a block of where it is, or within a long GOP of where it is to start.
   */
  boolean isAbout(MediaTime time) {
    MediaTime before = begin == null ? MediaTime.ofSeconds(65) : SlotGrid.STEP;
    MediaTime at = begin == null ? order.from().time() : head.time();
    return !time.plus(before).isBefore(at) && time.isBefore(at.plus(stride).plus(SlotGrid.STEP));
  }

  /**
   * Whether it can give a viewing a time's block. What an ended fill still has in memory is for the
   * viewings that were trailing it; a later one fetches anew, which lets the cache store the block.
   */
  boolean serves(ViewingState watcher, MediaTime time, int layers) {
    return (ended == null || !watcher.since.isAfter(ended)) && covers(time, layers);
  }

  /** Whether it has a time's block with so many layers, is receiving it, or comes to it next. */
  boolean covers(MediaTime time, int layers) {
    MediaTime at = time.plus(MediaTime.TOLERANCE);
    MediaTime from = order.from().time();
    if (layers > order.layers()
        || (at.isBefore(from) && (begin == null || !order.seek() || at.isBefore(begin.time())))) {
      return false;
    }
    if (storedSlots.get(SlotGrid.slot(at.micros())) && at.isBefore(head.time())) {
      return false;
    }
    if (stopping) {
      return at.isBefore(head.time());
    }
    return ended != null
        || time.isNear(from)
        || at.isBefore(front().plus(Collections.max(List.of(stride, SlotGrid.STEP))));
  }
}
