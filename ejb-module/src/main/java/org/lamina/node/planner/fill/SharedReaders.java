package org.lamina.node.planner.fill;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.stream.Stream;
import org.lamina.adapter.api.Trouble;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.link.FillRoute;
import org.lamina.node.planner.snapshot.Effects;

/**
 * The origins whose sessions of a title share one reader, so that a seek in one moves them all.
 * Such an origin shows itself when a fill leaps to where another one is, or when a later fill finds
 * footage in what was leapt over.
 */
final class SharedReaders {
  /** An origin that has been mended gets its sessions back after this long. */
  private static final Duration REMEMBERED = Duration.ofDays(1);

  /** A real gap's edges are not this exact. */
  private static final MediaTime EDGE = MediaTime.ofMillis(500);

  private record Skipped(MediaTime from, MediaTime to) {}

  private final Effects effects;
  private final InstantSource clock;
  private final Map<FillRoute, Instant> shownAt = new HashMap<>();
  private final Map<CachedTitle, Skipped> skipped = new WeakHashMap<>();

  SharedReaders(Effects effects, InstantSource clock) {
    this.effects = effects;
    this.clock = clock;
  }

  boolean isAt(FillRoute route) {
    Instant shown = shownAt.get(route);
    return shown != null && clock.instant().isBefore(shown.plus(REMEMBERED));
  }

  /**
   * @param others the title's fills that hold a session
   */
  void leapt(RunningFill fill, MediaTime from, MediaTime to, Stream<RunningFill> others) {
    skipped.put(fill.title(), new Skipped(from, to));
    if (others.anyMatch(other -> other.id() > fill.id() && other.isNear(to))) {
      shown(fill);
    }
  }

  void reached(RunningFill fill, Landmark start) {
    Skipped gap = skipped.get(fill.title());
    if (gap != null
        && gap.from().plus(EDGE).isBefore(start.time())
        && start.time().plus(EDGE).isBefore(gap.to())) {
      shown(fill);
    }
  }

  /** A member that relays has a reader for each session. */
  private void shown(RunningFill fill) {
    skipped.remove(fill.title());
    if (!fill.route().isRelayed()) {
      shownAt.put(fill.route(), clock.instant());
      effects.troubled(
          fill.title().name(),
          Trouble.Kind.SHARED_READER,
          "a seek in one session moves the origin's other sessions of the title, so it now gets one session for each title");
    }
  }
}
