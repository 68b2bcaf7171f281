package org.lamina.node.planner.viewing;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.node.planner.fill.RunningFill;

/**
 * Where a viewing is, and how it gets its block. A decision works on a proposed playhead, which the
 * viewing takes only if the decision goes through.
 *
 * @param position the start of the block last given; null before the first
 * @param wanted the place that the viewing asked for, with its key frame's fingerprint
 * @param asked when it asked for that place
 * @param lastSeek when it last started to play at a position of its choice
 * @param sendingSlot the slot of the block given before that one, which is being sent
 * @param fill where the block comes from; null for the disk or a peer
 * @param demand how many layers the viewer's path carries
 * @param layers how many it takes: fewer than its demand while a layered source's link brings no
 *     more
 */
public record Playhead(
    @Nullable MediaTime position,
    Landmark wanted,
    Instant asked,
    Instant lastSeek,
    int sendingSlot,
    @Nullable RunningFill fill,
    int demand,
    int layers,
    LinkGrant grant) {
  static final Playhead UNSTARTED =
      new Playhead(null, Landmark.START, Instant.MIN, Instant.MIN, 0, null, 0, 0, LinkGrant.NONE);

  /**
   * A viewing that has asked for nothing for so long is paused, and gives up its share of the link.
   */
  private static final Duration IDLE = Duration.ofSeconds(60);

  public int slot() {
    return position == null ? 0 : position.slot();
  }

  public boolean follows(RunningFill other) {
    return other.equals(fill);
  }

  /** Whether the viewing has been admitted, and has not been paused for long since. */
  public boolean isPlaying(Instant now) {
    return grant.isAdmitted()
        && (!now.isAfter(asked.plus(IDLE)) || (fill != null && fill.isRunning()));
  }

  /** Whether a time lies between the position and a distance ahead of it. */
  public boolean approaches(MediaTime time, MediaTime distance) {
    return position != null
        && !time.plus(MediaTime.TOLERANCE).isBefore(position)
        && !position.plus(distance).isBefore(time);
  }

  public Playhead at(@Nullable MediaTime time) {
    return new Playhead(time, wanted, asked, lastSeek, sendingSlot, fill, demand, layers, grant);
  }

  public Playhead following(@Nullable RunningFill other) {
    return new Playhead(
        position, wanted, asked, lastSeek, sendingSlot, other, demand, layers, grant);
  }

  public Playhead taking(int count) {
    return new Playhead(position, wanted, asked, lastSeek, sendingSlot, fill, demand, count, grant);
  }

  public Playhead with(LinkGrant other) {
    return new Playhead(
        position, wanted, asked, lastSeek, sendingSlot, fill, demand, layers, other);
  }
}
