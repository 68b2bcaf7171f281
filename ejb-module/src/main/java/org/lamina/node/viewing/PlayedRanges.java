package org.lamina.node.viewing;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.lamina.adapter.api.PlayedPart;

/** What one viewing has played so far, with the stretches that follow one another merged. */
final class PlayedRanges {
  /**
   * Bounds the memory, and the message, of a viewing that seeks for ever. Later stretches are left
   * out.
   */
  static final int MAX_STRETCHES = 1000;

  /** A stretch that comes this late still follows the last: reports wait for a thread. */
  private static final Duration SLACK = Duration.ofSeconds(1);

  private final Deque<History.Played> stretches = new ArrayDeque<>();
  private Instant lastFinished;
  private boolean full;

  PlayedRanges(Instant started) {
    lastFinished = started;
  }

  synchronized void add(PlayedPart stretch, Instant finished) {
    if (full) {
      return;
    }
    Instant began = finished.minus(stretch.to().minus(stretch.from()).micros(), ChronoUnit.MICROS);
    // Media that was sent faster than it plays would seem to begin before what it follows.
    if (began.isBefore(lastFinished)) {
      began = lastFinished;
    }
    History.Played last = stretches.peekLast();
    if (last != null
        && last.to().isNear(stretch.from())
        && last.layers() == stretch.layers()
        && !began.isAfter(lastFinished.plus(SLACK))) {
      stretches.removeLast();
      stretches.add(new History.Played(last.started(), last.from(), stretch.to(), last.layers()));
    } else if (stretches.size() < MAX_STRETCHES) {
      stretches.add(
          new History.Played(
              began.truncatedTo(ChronoUnit.MILLIS),
              stretch.from(),
              stretch.to(),
              stretch.layers()));
    } else {
      full = true;
    }
    lastFinished = finished;
  }

  synchronized List<History.Played> stretches() {
    return List.copyOf(stretches);
  }
}
