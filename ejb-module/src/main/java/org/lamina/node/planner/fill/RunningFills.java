package org.lamina.node.planner.fill;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.Upstream;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.fill.FillRequest.Purpose;
import org.lamina.node.planner.link.FillRoute;
import org.lamina.node.planner.link.FillRoutes;
import org.lamina.node.planner.link.LinkLimits;
import org.lamina.node.planner.link.Links;
import org.lamina.node.planner.link.OriginProfile;
import org.lamina.node.planner.snapshot.Effects;
import org.lamina.node.planner.strategy.prefetch.PrefetchPolicies;
import org.lamina.node.policy.Policy;

/** The fills that run or have just ended, and how their origins have lately answered. */
public final class RunningFills {
  /** An ended fill keeps the blocks that were not stored for a little longer than this. */
  private static final Duration LINGER = Duration.ofSeconds(25);

  /** How long nothing is fetched ahead for a title after one of its fills has failed. */
  private static final Duration BACK_OFF = Duration.ofSeconds(3);

  /** How long after a failure, with no fill succeeding, a title's origin counts as failing. */
  private static final Duration FAILURE_MEMORY = Duration.ofSeconds(30);

  /**
   * A fill that fails within this time keeps no viewer waiting, so it can be tried for every block.
   */
  private static final Duration QUICK = Duration.ofMillis(1500);

  /** A guess at the round trips before an origin plays. */
  private static final double SET_UP_SECONDS = 0.3;

  private static final int MAX_LOOK_AHEAD_SLOTS = 60;

  /**
   * @param slow whether the fill kept its viewers waiting without bringing anything
   */
  private record Failure(Instant at, boolean slow) {}

  private final FillRoutes routes;
  private final Links links;
  private final SharedReaders readers;
  private final Effects effects;
  private final InstantSource clock;
  private final Supplier<Policy> policy;
  private final Map<Long, RunningFill> byId = new HashMap<>();
  private final Map<CachedTitle, Set<RunningFill>> byTitle = new HashMap<>();
  private final Map<FillRoute, Set<RunningFill>> sessions = new HashMap<>();
  private final Map<FillRoute, StartDelay> delays = new HashMap<>();
  private final Deque<RunningFill> lingering = new ArrayDeque<>();
  private final Map<CachedTitle, Failure> failures = new HashMap<>();
  private long lastId;

  public RunningFills(
      FillRoutes routes,
      Links links,
      Effects effects,
      InstantSource clock,
      Supplier<Policy> policy) {
    this.routes = routes;
    this.links = links;
    this.effects = effects;
    this.clock = clock;
    this.policy = policy;
    readers = new SharedReaders(effects, clock);
  }

  public Optional<RunningFill> get(long id) {
    return Optional.ofNullable(byId.get(id));
  }

  public Set<RunningFill> of(CachedTitle title) {
    return byTitle.getOrDefault(title, Set.of());
  }

  public Stream<RunningFill> running(CachedTitle title) {
    return of(title).stream().filter(RunningFill::isRunning);
  }

  public boolean isFilling(CachedTitle title) {
    return running(title).findAny().isPresent();
  }

  /** The running fills that have a time's block with so many layers, or come to it next. */
  public Stream<RunningFill> covering(CachedTitle title, MediaTime time, int layers) {
    return running(title).filter(fill -> fill.covers(time, layers));
  }

  /** The fills that hold a session by a route. One that is stopping still does. */
  public Set<RunningFill> at(FillRoute route) {
    return sessions.getOrDefault(route, Set.of());
  }

  /** The fills that hold a session where a title comes from. */
  public Set<RunningFill> atSourceOf(CachedTitle title) {
    return at(routes.of(title));
  }

  public Set<FillRoute> routesInUse() {
    return sessions.keySet();
  }

  public List<RunningFill> on(String link) {
    return sessions.entrySet().stream()
        .filter(route -> links.nameOf(route.getKey()).equals(link))
        .flatMap(route -> route.getValue().stream())
        .filter(RunningFill::isRunning)
        .toList();
  }

  /** What a fill needs of its link, in bit/s. */
  public double rate(RunningFill fill) {
    return fill.isElastic() ? 0 : links.rate(fill.title(), fill.layers());
  }

  /** What all fills take of a link, in bit/s; 0 if the link has no limit. */
  public double rateOn(LinkLimits limits) {
    return limits.limitsRate() ? on(limits.link()).stream().mapToDouble(this::rate).sum() : 0;
  }

  /**
   * The fills that keep another of a title from starting, at an origin whose sessions share a
   * reader.
   */
  public List<RunningFill> onSharedReader(CachedTitle title) {
    return readers.isAt(routes.of(title)) ? inSession(title).toList() : List.of();
  }

  /** Whether a fill of the title has failed so lately that nothing is fetched ahead. */
  public boolean isBackingOff(CachedTitle title) {
    Failure failed = failures.get(title);
    return failed != null && clock.instant().isBefore(failed.at().plus(BACK_OFF));
  }

  public boolean isFailing(CachedTitle title) {
    return failures.containsKey(title);
  }

  /** Whether waiting for a fill of the title would probably stall a viewer for nothing. */
  public boolean isUnresponsive(CachedTitle title) {
    Failure failure = failures.get(title);
    return failure != null && failure.slow();
  }

  /** How many slots before its time a block must be ordered by a route. */
  public int lookAhead(FillRoute route) {
    StartDelay delay = delays.get(route);
    int measured =
        delay == null ? 0 : (int) Math.ceil(delay.boundSeconds() / SlotGrid.STEP.seconds());
    return Math.min(MAX_LOOK_AHEAD_SLOTS, Math.max(policy.get().lookAheadBlocks(), measured));
  }

  public int lookAhead(CachedTitle title) {
    return lookAhead(routes.of(title));
  }

  /** How many slots ahead of a viewing are kept filled; 0 if prefetching is off. */
  public int prefetchSlots(CachedTitle title) {
    return policy.get().prefetch().equals(PrefetchPolicies.NONE)
        ? 0
        : Math.max(policy.get().prefetchBlocks(), lookAhead(title));
  }

  /**
   * How long a new fill of a title is likely to take to its first frame. A seek's needs no lead-in.
   */
  public double leadSeconds(CachedTitle title, boolean seek) {
    if (seek) {
      return SET_UP_SECONDS;
    }
    StartDelay delay = delays.get(routes.of(title));
    return delay == null ? SET_UP_SECONDS + title.averages().leadInSeconds() : delay.meanSeconds();
  }

  /** Fills and fetches from peers share their numbers, since a request names either as spent. */
  public long nextId() {
    return ++lastId;
  }

  public RunningFill start(FillRequest request, OriginProfile origin) {
    CachedTitle title = request.title();
    int layers =
        origin.layered() && !origin.neverThin() ? request.layers() : CachedTitle.MAX_LAYERS;
    Upstream upstream = mayHurry(request) ? origin.upstream() : origin.upstream().inRealTime();
    boolean seek = request.purpose() == Purpose.SEEK;
    FillOrder order =
        new FillOrder(
            nextId(), title.title(), upstream, request.from(), seek, layers, traits(request));
    RunningFill fill = new RunningFill(order, request, routes.of(title), clock.instant());
    byId.put(fill.id(), fill);
    byTitle.computeIfAbsent(title, absent -> new LinkedHashSet<>()).add(fill);
    sessions.computeIfAbsent(fill.route(), absent -> new LinkedHashSet<>()).add(fill);
    effects.starts().add(order);
    return fill;
  }

  public void stop(RunningFill fill) {
    if (fill.isRunning()) {
      fill.stop();
      effects.stops().add(fill.id());
    }
  }

  public void stopAllAt(String origin) {
    byId.values().stream().filter(fill -> fill.route().origin().equals(origin)).forEach(this::stop);
  }

  public void reached(RunningFill fill, Landmark start) {
    fill.reach(start);
    readers.reached(fill, start);
    failures.remove(fill.title());
    if (fill.blocks() == 1 && !fill.order().seek()) {
      delays
          .computeIfAbsent(fill.route(), route -> new StartDelay())
          .sample(Duration.between(fill.orderedAt(), clock.instant()));
      if (fill.order().from().hasFingerprint()) {
        fill.title()
            .averages()
            .observeLeadIn(start.time().minus(requireNonNull(fill.begin()).time()));
      }
    }
  }

  public void leapt(RunningFill fill, MediaTime from, MediaTime to) {
    readers.leapt(fill, from, to, inSession(fill.title()));
  }

  public void ended(RunningFill fill, FillOutcome.Kind outcome) {
    Instant now = clock.instant();
    fill.end(now);
    remove(sessions, fill.route(), fill);
    if (outcome == FillOutcome.Kind.DONE) {
      lingering.add(fill);
      return;
    }
    // The loss of a member that relayed the fill says nothing of the origin.
    boolean memberGone = fill.route().isRelayed() && !fill.route().equals(routes.of(fill.title()));
    if (outcome != FillOutcome.Kind.IN_DOUBT && !memberGone) {
      failures.put(
          fill.title(),
          new Failure(now, fill.begin() == null && now.isAfter(fill.orderedAt().plus(QUICK))));
    }
    forget(fill);
  }

  /** Forgets the ended fills and the failures that are old enough. */
  public void expire() {
    Instant now = clock.instant();
    while (!lingering.isEmpty()
        && requireNonNull(lingering.getFirst().endedAt()).plus(LINGER).isBefore(now)) {
      forget(lingering.removeFirst());
    }
    failures.values().removeIf(failed -> now.isAfter(failed.at().plus(FAILURE_MEMORY)));
  }

  private Stream<RunningFill> inSession(CachedTitle title) {
    return of(title).stream().filter(fill -> fill.endedAt() == null);
  }

  private Set<FillOrder.Trait> traits(FillRequest request) {
    CachedTitle title = request.title();
    MediaTime from = request.from().time();
    Set<FillOrder.Trait> traits = EnumSet.noneOf(FillOrder.Trait.class);
    if (title.timeline().hasEdgeAt(request.from())) {
      traits.add(FillOrder.Trait.PROVED_START);
    }
    if (!links.limits(title).limitsSessions() && !readers.isAt(routes.of(title))) {
      traits.add(FillOrder.Trait.SECOND_SESSION);
    }
    // A single block is not worth all that comes before it, unless it completes the title.
    if (request.purpose() == Purpose.BACKGROUND
        && (request.until().minus(from).micros() > from.micros() / 10
            || title.duration().isBefore(request.until().plus(SlotGrid.STEP)))) {
      traits.add(FillOrder.Trait.PATIENT);
    }
    return traits;
  }

  /**
   * Whether a fill may run faster than real time. A budget counts each fill at its title's rate,
   * and a viewer's fill must start at once.
   */
  private boolean mayHurry(FillRequest request) {
    return request.purpose() == Purpose.BACKGROUND && !links.limits(request.title()).hasBudget();
  }

  private void forget(RunningFill fill) {
    byId.remove(fill.id());
    remove(byTitle, fill.title(), fill);
  }

  private static <K> void remove(Map<K, Set<RunningFill>> groups, K key, RunningFill fill) {
    groups.computeIfPresent(
        key, (same, fills) -> fills.remove(fill) && fills.isEmpty() ? null : fills);
  }
}
