package org.lamina.node.planner.fill;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.SourceKind.Capability;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.media.time.SlotSet;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.fill.FillRequest.Purpose;
import org.lamina.node.planner.link.FillRoute;
import org.lamina.node.planner.snapshot.Choice;

/** A fill, as the planner follows it: from its order until its last blocks have left memory. */
public final class RunningFill {
  /** A fill that has offered none of more than this many blocks in a row is in vain. */
  private static final int MAX_UNOFFERED = 4;

  /** The furthest before its ordered start that a fill can begin. */
  private static final MediaTime LONGEST_GOP = MediaTime.ofSeconds(65);

  private final FillOrder order;
  private final FillRequest request;
  private final FillRoute route;
  private final Instant ordered;
  private final FillPace pace = new FillPace();

  /** The slots whose blocks went to the disk, and so have left the fill's memory. */
  private final SlotSet storedSlots = new SlotSet();

  private @Nullable Landmark begin;
  private Landmark head;
  private MediaTime stride = SlotGrid.STEP;
  private @Nullable UUID prefetchingFor;
  private int blocks;
  private int blocksSinceOffer;
  private boolean stopping;
  private boolean offered;
  private boolean stored;
  private boolean refused;
  private @Nullable Instant ended;

  RunningFill(FillOrder order, FillRequest request, FillRoute route, Instant ordered) {
    this.order = order;
    this.request = request;
    this.route = route;
    this.ordered = ordered;
    head = order.from();
  }

  public long id() {
    return order.id();
  }

  public FillOrder order() {
    return order;
  }

  public FillRequest request() {
    return request;
  }

  public CachedTitle title() {
    return request.title();
  }

  public FillRoute route() {
    return route;
  }

  /** How many layers it brings, which from a stock origin is more than was requested. */
  public int layers() {
    return order.layers();
  }

  public FillPace pace() {
    return pace;
  }

  /**
   * The start of its first block, which is not whole unless it is the title's first; null before
   * that.
   */
  public @Nullable Landmark begin() {
    return begin;
  }

  /** The start of the block that it is receiving. */
  public Landmark head() {
    return head;
  }

  /** The length of the last block that it has received. */
  public MediaTime stride() {
    return stride;
  }

  /** How many blocks it has begun since its lead-in. */
  public int blocks() {
    return blocks;
  }

  public boolean isRunning() {
    return !stopping && ended == null;
  }

  public boolean wasStopped() {
    return stopping;
  }

  public boolean isBackground() {
    return request.purpose() == Purpose.BACKGROUND;
  }

  /** Whether its bytes cross the link to an origin, and come from no member and no local file. */
  public boolean usesOriginLink() {
    return !route.isRelayed() && !order.upstream().is(Capability.LOCAL);
  }

  /** Whether it reads at the pace that it is given, unlike an origin that sends in real time. */
  public boolean isPaced() {
    return order.upstream().is(Capability.SINGLE_LAYERS);
  }

  /** Whether it takes only what its link has to spare, however slow that is. */
  public boolean isElastic() {
    return isBackground() && isPaced();
  }

  public boolean hasOffered() {
    return offered;
  }

  public boolean hasStored() {
    return stored;
  }

  /** Whether the cache has failed or refused to store one of its blocks. */
  public boolean wasRefused() {
    return refused;
  }

  public boolean isInVain() {
    return blocksSinceOffer > MAX_UNOFFERED;
  }

  public boolean isPrefetchingFor(UUID viewing) {
    return viewing.equals(prefetchingFor);
  }

  public Choice.Way way() {
    return isLeadingIn() && blocks == 0 ? Choice.Way.QUEUED : Choice.Way.UNDER_WAY;
  }

  /** Whether it has not come to the block that it was ordered for, or is in a seek's first. */
  public boolean isLeadingIn() {
    return begin == null
        || head.time().plus(MediaTime.TOLERANCE).isBefore(order.from().time())
        || (order.seek() && head.equals(begin));
  }

  /** Where it is, or where it was ordered from if it has not got there. */
  public MediaTime front() {
    return Collections.max(List.of(head.time(), order.from().time()));
  }

  public int frontSlot() {
    return front().slot();
  }

  /**
   * Whether it can give a viewing a time's block. What an ended fill still has in memory is for the
   * viewings that were trailing it; a later one fetches anew, which lets the cache store the block.
   *
   * @param lastSeek when the viewing last started to play at a position of its choice
   */
  public boolean serves(Instant lastSeek, MediaTime time, int layers) {
    return (ended == null || !lastSeek.isAfter(ended)) && covers(time, layers);
  }

  /** Whether it has a time's block with so many layers, is receiving it, or comes to it next. */
  public boolean covers(MediaTime time, int layers) {
    MediaTime at = time.plus(MediaTime.TOLERANCE);
    MediaTime from = order.from().time();
    if (layers > order.layers()
        || (at.isBefore(from) && (begin == null || !order.seek() || at.isBefore(begin.time())))) {
      return false;
    }
    if (storedSlots.contains(at.slot()) && at.isBefore(head.time())) {
      return false;
    }
    if (stopping) {
      return at.isBefore(head.time());
    }
    return ended != null
        || time.isNear(from)
        || at.isBefore(front().plus(Collections.max(List.of(stride, SlotGrid.STEP))));
  }

  public void prefetchFor(UUID viewing) {
    prefetchingFor = viewing;
  }

  /** It has offered a block to the cache, which has taken some of it or none. */
  public void offered(boolean taken) {
    offered = true;
    stored |= taken;
    blocksSinceOffer = 0;
  }

  /** It holds a block back until its position is proved, and so is not in vain. */
  public void heldForProof() {
    blocksSinceOffer = 0;
  }

  public void written(CachedBlock block) {
    if (!refused) {
      storedSlots.add(block.number(), title().timeline().slotAfter(block));
    }
  }

  public void refused() {
    refused = true;
  }

  Instant orderedAt() {
    return ordered;
  }

  @Nullable Instant endedAt() {
    return ended;
  }

  /**
   * Whether a time is within a block of where it is, or within a long GOP of where it is to start.
   */
  boolean isNear(MediaTime time) {
    MediaTime before = begin == null ? LONGEST_GOP : SlotGrid.STEP;
    MediaTime at = begin == null ? order.from().time() : head.time();
    return !time.plus(before).isBefore(at) && time.isBefore(at.plus(stride).plus(SlotGrid.STEP));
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
      blocksSinceOffer++;
    }
  }

  void stop() {
    stopping = true;
  }

  void end(Instant now) {
    ended = now;
  }
}
