package org.lamina.node.plan;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lamina.node.index.CachedTitle;
import org.lamina.rtsp.api.FillOrder;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Refusal;

/** Orders and stops fills, within each origin's session cap. */
final class FillBoard {
  /** An ended fill keeps the blocks that were not stored for a little longer than this. */
  private static final Duration LINGER = Duration.ofSeconds(25);

  /** How long nothing is fetched ahead for a title after one of its fills has failed. */
  private static final Duration REST = Duration.ofSeconds(3);

  private final Function<String, Optional<Source>> sources;
  private final Audience audience;
  private final Effects effects;
  private final InstantSource clock;
  private final Map<Long, RunningFill> byId = new HashMap<>();
  private final Map<CachedTitle, Set<RunningFill>> byTitle = new HashMap<>();
  private final Map<String, Set<RunningFill>> sessions = new HashMap<>();
  private final Deque<RunningFill> lingering = new ArrayDeque<>();
  private final Map<CachedTitle, Instant> resting = new HashMap<>();
  private long lastId;

  FillBoard(
      Function<String, Optional<Source>> sources,
      Audience audience,
      Effects effects,
      InstantSource clock) {
    this.sources = sources;
    this.audience = audience;
    this.effects = effects;
    this.clock = clock;
  }

  @Nullable RunningFill get(long id) {
    return byId.get(id);
  }

  Set<RunningFill> of(CachedTitle title) {
    return byTitle.getOrDefault(title, Set.of());
  }

  Set<RunningFill> at(String origin) {
    return sessions.getOrDefault(origin, Set.of());
  }

  /** For a viewing that waits. At the cap, a fill that no viewing follows makes way for it. */
  RunningFill startNow(CachedTitle title, Landmark from, boolean seek) throws Refusal {
    String origin = title.name().origin();
    Source source =
        sources
            .apply(origin)
            .orElseThrow(() -> new Refusal(404, "the origin " + origin + " is not registered"));
    if (at(origin).size() < source.maxSessions()) {
      return start(title, source, from, seek, MediaTime.ZERO);
    }
    if (at(origin).stream().allMatch(RunningFill::isRunning)) {
      at(origin).stream().filter(fill -> !audience.follows(fill)).findFirst().ifPresent(this::stop);
    }
    throw new Refusal(
        453, "all " + source.maxSessions() + " sessions of the origin " + origin + " are in use");
  }

  /** For blocks that no viewing waits for yet; nothing happens unless a session is free. */
  void startIfFree(CachedTitle title, Landmark from, MediaTime until) {
    String origin = title.name().origin();
    if (!resting.containsKey(title)) {
      sources
          .apply(origin)
          .filter(source -> at(origin).size() < source.maxSessions())
          .ifPresent(source -> start(title, source, from, false, until));
    }
  }

  void stop(RunningFill fill) {
    if (fill.isRunning()) {
      fill.stopping = true;
      effects.stops().add(fill.id());
    }
  }

  void ended(RunningFill fill, boolean failed) {
    fill.ended = clock.instant();
    remove(sessions, fill.title.name().origin(), fill);
    if (failed) {
      resting.put(fill.title, clock.instant().plus(REST));
      forget(fill);
    } else {
      lingering.add(fill);
    }
  }

  /** Lets time pass. */
  void expire() {
    Instant now = clock.instant();
    while (!lingering.isEmpty()
        && requireNonNull(lingering.getFirst().ended).plus(LINGER).isBefore(now)) {
      forget(lingering.removeFirst());
    }
    resting.values().removeIf(now::isAfter);
  }

  private RunningFill start(
      CachedTitle title, Source source, Landmark from, boolean seek, MediaTime until) {
    RunningFill fill =
        new RunningFill(
            new FillOrder(++lastId, title.title(), source.upstream(), from, seek), title, until);
    byId.put(fill.id(), fill);
    byTitle.computeIfAbsent(title, absent -> new LinkedHashSet<>()).add(fill);
    sessions.computeIfAbsent(title.name().origin(), absent -> new LinkedHashSet<>()).add(fill);
    effects.starts().add(fill.order);
    return fill;
  }

  private void forget(RunningFill fill) {
    byId.remove(fill.id());
    remove(byTitle, fill.title, fill);
  }

  private static <K> void remove(Map<K, Set<RunningFill>> groups, K key, RunningFill fill) {
    groups.computeIfPresent(
        key, (same, fills) -> fills.remove(fill) && fills.isEmpty() ? null : fills);
  }
}
