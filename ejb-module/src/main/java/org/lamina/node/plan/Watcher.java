package org.lamina.node.plan;

import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lamina.node.index.CachedTitle;
import org.lamina.node.popularity.Popularity;
import org.lamina.node.prefetch.Gap;
import org.lamina.rtsp.api.Grid;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Want;

/** A viewing, as the planner follows it. */
final class Watcher {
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

  boolean hasPlayed;

  Popularity.@Nullable Tally tally;

  /** Its latest prefetch request, and the slot at which that was made. */
  List<Gap> request = List.of();

  int requestedAt;

  /** The cache has refused a block of its title, so nothing can wait on disk for it. */
  boolean shortOfRoom;

  final Shortfall shortfall = new Shortfall();

  /** When it last started to play at a position of its choice. */
  Instant since = Instant.MIN;

  Watcher(CachedTitle title) {
    this.title = title;
  }

  int slot() {
    return position == null ? 0 : Grid.slot(position.micros());
  }

  /** Leaves it with no fill. Returns what puts it back as it was. */
  Runnable moveTo(Want want, Instant now) {
    Place was =
        new Place(position, wanted, asked, since, playing, fill, demand, layers, rank, granted);
    if (want.seek() && want.spent() == null) {
      since = now;
    }
    if (want.spent() == null) {
      spent.clear();
      playing = want.seek() ? Grid.slot(want.from().time().micros()) : slot();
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

  boolean hasRequested(MediaTime time) {
    int slot = Grid.slot(time.micros());
    return request.stream().anyMatch(gap -> gap.contains(slot));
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
