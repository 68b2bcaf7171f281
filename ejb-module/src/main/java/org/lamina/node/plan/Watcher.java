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
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Want;

/** A viewing, as the planner follows it. */
final class Watcher {
  final CachedTitle title;

  /** Fills that could not supply the block now wanted. */
  final Set<Long> spent = new HashSet<>();

  /** The start of the block last asked for; null before the first PLAY. */
  @Nullable MediaTime position;

  /** The slot of the block asked for before that, which is the one being sent. */
  int playing;

  /** Where the block last asked for comes from; null for the disk. */
  @Nullable RunningFill fill;

  /** How many layers it takes, and the most that it has taken. */
  int layers;

  int locked;

  Popularity.@Nullable Tally tally;

  /** Its latest prefetch request, and the slot at which that was made. */
  List<Gap> request = List.of();

  int requestedAt;

  /** The cache has refused a block of its title, so nothing can wait on disk for it. */
  boolean shortOfRoom;

  /** Whether it has been sent fewer layers than it takes. */
  boolean thinned;

  /** When it last started to play at a position of its choice. */
  Instant since = Instant.MIN;

  Watcher(CachedTitle title) {
    this.title = title;
  }

  int slot() {
    return position == null ? 0 : Grid.slot(position.micros());
  }

  void moveTo(Want want) {
    if (want.spent() == null) {
      spent.clear();
      playing = want.seek() ? Grid.slot(want.from().time().micros()) : slot();
    } else {
      spent.add(want.spent());
    }
    position = want.from().time();
    layers = want.layers();
    locked = Math.max(locked, layers);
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
}
