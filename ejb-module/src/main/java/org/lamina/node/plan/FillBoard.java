package org.lamina.node.plan;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lamina.node.index.CachedTitle;
import org.lamina.node.settings.Policy;
import org.lamina.rtsp.api.FillOrder;
import org.lamina.rtsp.api.Grid;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.Refusal;

/** Orders and stops fills, within each origin's session cap. A viewer's miss goes first. */
final class FillBoard {
  /** An ended fill keeps the blocks that were not stored for a little longer than this. */
  private static final Duration LINGER = Duration.ofSeconds(25);

  /** How long nothing is fetched ahead for a title after one of its fills has failed. */
  private static final Duration REST = Duration.ofSeconds(3);

  /** How long after a failure, with no fill succeeding, a title's origin counts as out of reach. */
  private static final Duration TROUBLE = Duration.ofSeconds(30);

  /**
   * A viewing that found no free session asks again within this time; the next one is kept for it.
   */
  private static final Duration TURN = Duration.ofSeconds(2);

  /**
   * A fill that fails within this time keeps no viewer waiting, so it can be tried for every block.
   */
  private static final Duration QUICK = Duration.ofMillis(1500);

  /**
   * @param slow whether it kept its viewers waiting without bringing anything
   */
  private record Failure(Instant at, boolean slow) {}

  private final Function<String, Optional<Source>> sources;
  private final Audience audience;
  private final Effects effects;
  private final InstantSource clock;
  private final Supplier<Policy> policy;
  private final Map<Long, RunningFill> byId = new HashMap<>();
  private final Map<CachedTitle, Set<RunningFill>> byTitle = new HashMap<>();
  private final Map<String, Set<RunningFill>> sessions = new HashMap<>();
  private final Map<String, Delay> delays = new HashMap<>();
  private final Deque<RunningFill> lingering = new ArrayDeque<>();
  private final Map<CachedTitle, Failure> failures = new HashMap<>();
  private final Map<String, Instant> turnedAway = new HashMap<>();
  private long lastId;

  FillBoard(
      Function<String, Optional<Source>> sources,
      Audience audience,
      Effects effects,
      InstantSource clock,
      Supplier<Policy> policy) {
    this.sources = sources;
    this.audience = audience;
    this.effects = effects;
    this.clock = clock;
    this.policy = policy;
  }

  @Nullable RunningFill get(long id) {
    return byId.get(id);
  }

  Set<RunningFill> of(CachedTitle title) {
    return byTitle.getOrDefault(title, Set.of());
  }

  /** Those that hold a session at an origin. */
  Set<RunningFill> at(String origin) {
    return sessions.getOrDefault(origin, Set.of());
  }

  Source source(String origin) throws Refusal {
    return sources
        .apply(origin)
        .orElseThrow(() -> new Refusal(404, "the origin " + origin + " is not registered"));
  }

  boolean isLayered(CachedTitle title) {
    return sources.apply(title.name().origin()).filter(Source::layered).isPresent();
  }

  boolean isTroubled(CachedTitle title) {
    return failures.containsKey(title);
  }

  /** Whether waiting for a fill of the title would probably stall a viewer for nothing. */
  boolean isUnresponsive(CachedTitle title) {
    Failure failure = failures.get(title);
    return failure != null && failure.slow();
  }

  /** How many blocks before its time a block must be ordered from an origin. */
  int lookAhead(String origin) {
    Delay delay = delays.get(origin);
    int measured = delay == null ? 0 : (int) Math.ceil(delay.boundSeconds() / Grid.STEP.seconds());
    return Math.min(60, Math.max(policy.get().lookAheadBlocks(), measured));
  }

  /** For a viewing that waits. At the cap, a fill that no viewing follows makes way for it. */
  RunningFill startNow(Errand errand) throws Refusal {
    String origin = errand.title().name().origin();
    Source source = source(origin);
    if (at(origin).size() < source.maxSessions()) {
      return start(errand, source);
    }
    turnedAway.put(origin, clock.instant());
    if (at(origin).stream().allMatch(RunningFill::isRunning)) {
      at(origin).stream()
          .filter(fill -> !audience.follows(fill))
          .max(Comparator.comparing(fill -> fill.errand.purpose()))
          .ifPresent(this::stop);
    }
    throw new Refusal(
        453, "all " + source.maxSessions() + " sessions of the origin " + origin + " are in use");
  }

  /** For blocks that no viewing waits for yet; empty if {@link #obstacle} names one. */
  Optional<RunningFill> startIfFree(Errand errand) {
    return obstacle(errand).isPresent()
        ? Optional.empty()
        : sources.apply(errand.title().name().origin()).map(source -> start(errand, source));
  }

  /** Why a fill that no viewing waits for cannot start now, in words. */
  Optional<String> obstacle(Errand errand) {
    Set<RunningFill> running = at(errand.title().name().origin());
    Failure failed = failures.get(errand.title());
    if (failed != null && clock.instant().isBefore(failed.at().plus(REST))) {
      return Optional.of("its last fill has just failed");
    }
    if (clock
        .instant()
        .isBefore(
            turnedAway.getOrDefault(errand.title().name().origin(), Instant.MIN).plus(TURN))) {
      return Optional.of("a viewer is waiting for one of the origin's sessions");
    }
    if (running.size()
        >= sources.apply(errand.title().name().origin()).map(Source::maxSessions).orElse(0)) {
      return Optional.of("all of the origin's sessions are in use");
    }
    if (errand.purpose() != Errand.Purpose.BACKGROUND) {
      return Optional.empty();
    }
    if (running.stream()
        .anyMatch(fill -> !fill.isBackground() && !fill.title.isLive() && audience.follows(fill))) {
      return Optional.of("viewers' misses at this origin go first");
    }
    return Optional.of("the origin's background fills are all in use")
        .filter(
            cause ->
                running.stream().filter(RunningFill::isBackground).count()
                    >= policy.get().backgroundFills());
  }

  /** A viewer depends on a fill from an origin: what is only for later leaves the link to it. */
  void clearWayFor(RunningFill miss) {
    if (!miss.title.isLive() && !miss.isBackground() && miss.isRunning()) {
      at(miss.title.name().origin()).stream()
          .filter(fill -> fill.isBackground() && !audience.follows(fill))
          .forEach(this::stop);
    }
  }

  void stop(RunningFill fill) {
    if (fill.isRunning()) {
      fill.stopping = true;
      effects.stops().add(fill.id());
    }
  }

  void reached(RunningFill fill, Landmark start) {
    fill.reach(start);
    failures.remove(fill.title);
    if (fill.blocks == 1 && !fill.order.seek()) {
      delays
          .computeIfAbsent(fill.title.name().origin(), origin -> new Delay())
          .sample(Duration.between(fill.ordered, clock.instant()));
      if (fill.order.from().hasPrint()) {
        fill.title.shape().observeLeadIn(start.time().minus(requireNonNull(fill.begin).time()));
      }
    }
  }

  void ended(RunningFill fill, boolean failed) {
    fill.ended = clock.instant();
    remove(sessions, fill.title.name().origin(), fill);
    if (failed) {
      failures.put(
          fill.title,
          new Failure(
              clock.instant(),
              fill.begin == null && clock.instant().isAfter(fill.ordered.plus(QUICK))));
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
    failures.values().removeIf(failed -> now.isAfter(failed.at().plus(TROUBLE)));
  }

  private RunningFill start(Errand errand, Source source) {
    CachedTitle title = errand.title();
    int layers = source.layered() ? errand.layers() : CachedTitle.MAX_LAYERS;
    FillOrder order =
        new FillOrder(
            ++lastId,
            title.title(),
            source.upstream(),
            errand.from(),
            errand.purpose() == Errand.Purpose.SEEK,
            layers);
    RunningFill fill = new RunningFill(order, errand, clock.instant());
    byId.put(fill.id(), fill);
    byTitle.computeIfAbsent(title, absent -> new LinkedHashSet<>()).add(fill);
    sessions.computeIfAbsent(title.name().origin(), absent -> new LinkedHashSet<>()).add(fill);
    effects.starts().add(order);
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
