package org.lamina.node.planner;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.popularity.Popularity;
import org.lamina.node.planner.strategy.prefetch.Gap;

/** A viewing, as the planner follows it. */
final class ViewingState {
  /** Taniguchi's Δ: for how long a viewer is expected to wait for a position of their choice. */
  private static final Duration START_UP = Duration.ofMillis(1500);

  /** His δ, for jitter and the errors of estimates. */
  private static final Duration JITTER = Duration.ofMillis(200);

  private record Place(
      @Nullable MediaTime position,
      Landmark wanted,
      Instant asked,
      Instant since,
      int playing,
      @Nullable RunningFill fill,
      int demand,
      int layers,
      long rank,
      int granted) {}

  final UUID id;
  final CachedTitle title;

  /** Fills that could not supply the block now wanted. */
  final Set<Long> spent = new HashSet<>();

  /** The start of the block last asked for; null before the first PLAY. */
  @Nullable MediaTime position;

  /** The same with its key frame's print, and when it was asked for. */
  Landmark wanted = Landmark.START;

  Instant asked = Instant.MIN;

  /** The slot of the block asked for before that, which is the one being sent. */
  int playing;

  /** Where the block last asked for comes from; null for the disk. */
  @Nullable RunningFill fill;

  /** How many layers its path carries, and the most that it has carried. */
  int demand;

  int locked;

  /** How many it takes: fewer than its demand while a layered source's link brings no more. */
  int layers;

  /** Its place in the order of admission, from 1; 0 until it is admitted. */
  long rank;

  /** The layers for which its link is kept for it. */
  int granted;

  /** While its title's rate is a guess, the limits under which it was admitted. */
  @Nullable Limits trial;

  /** The last that it has played. */
  @Nullable PlayedPart played;

  Popularity.@Nullable Tally tally;

  /** Its latest prefetch request, and the slot at which that was made. */
  List<Gap> request = List.of();

  int requestedAt;

  /** The cache has refused a block of its title, so nothing can wait on disk for it. */
  boolean shortOfRoom;

  final Shortfall shortfall = new Shortfall();

  /** When it last started to play at a position of its choice. */
  Instant since = Instant.MIN;

  /** The block that it has been told to ask for again, since a peer is to send it or to reply. */
  @Nullable Landmark awaited;

  /** When the block last asked for should start to play. */
  Instant due = Instant.MIN;

  /** Its latest runs of choices, for blocks ahead and not, and how many there have been. */
  final Map<Boolean, Reasons.Open> reasons = new HashMap<>();

  int choices;

  /** Whether the choice of the block last asked for is on record. */
  boolean explained;

  ViewingState(UUID id, CachedTitle title) {
    this.id = id;
    this.title = title;
  }

  int slot() {
    return position == null ? 0 : SlotGrid.slot(position.micros());
  }

  /** The slot of the block that it waits for, or else of the one last given. */
  int nextSlot() {
    return awaited == null ? slot() : SlotGrid.slot(awaited.time().micros());
  }

  /** Leaves it with no fill. Returns what puts it back as it was. */
  Runnable moveTo(BlockRequest want, Instant now) {
    Place was =
        new Place(position, wanted, asked, since, playing, fill, demand, layers, rank, granted);
    if (!want.from().equals(awaited)) {
      due = deadline(want, now);
      explained = false;
    }
    awaited = null;
    if (want.seek() && want.spent() == null) {
      since = now;
    }
    if (want.spent() == null) {
      spent.clear();
      playing = want.seek() ? SlotGrid.slot(want.from().time().micros()) : slot();
    } else {
      spent.add(want.spent());
    }
    position = want.from().time();
    wanted = want.from();
    asked = now;
    fill = null;
    demand = want.layers();
    layers = demand;
    locked = Math.max(locked, demand);
    return () -> restore(was);
  }

  /** It loses its place on the link, and is judged as new when it next asks. */
  void dismiss() {
    restore(new Place(null, wanted, asked, since, playing, null, demand, layers, 0, 0));
    trial = null;
  }

  /** Whether a time lies between its position and a distance ahead of that. */
  boolean approaches(MediaTime time, MediaTime distance) {
    return position != null
        && !time.plus(MediaTime.TOLERANCE).isBefore(position)
        && !position.plus(distance).isBefore(time);
  }

  boolean hasPlayed() {
    return played != null;
  }

  boolean hasJustPlayed(MediaTime time) {
    return played != null && !time.isBefore(played.from()) && time.isBefore(played.to());
  }

  boolean hasRequested(MediaTime time) {
    int slot = SlotGrid.slot(time.micros());
    return request.stream().anyMatch(gap -> gap.contains(slot));
  }

  /**
   * A block is asked for when the one before it starts; at the edge of a fill, only when that ends.
   */
  private Instant deadline(BlockRequest want, Instant now) {
    if (want.spent() != null) {
      return due;
    }
    if (want.seek() || position == null) {
      return now.plus(START_UP);
    }
    boolean atEdge =
        fill != null && fill.isRunning() && !want.from().time().isBefore(fill.head.time());
    return atEdge
        ? now
        : now.plus(want.from().time().minus(position).micros(), ChronoUnit.MICROS).minus(JITTER);
  }

  private void restore(Place place) {
    position = place.position;
    wanted = place.wanted;
    asked = place.asked;
    since = place.since;
    playing = place.playing;
    fill = place.fill;
    demand = place.demand;
    layers = place.layers;
    rank = place.rank;
    granted = place.granted;
  }
}
