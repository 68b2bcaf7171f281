package org.lamina.node.planner;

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
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.policy.Policy;

/** The fills that run or have just ended, and how their origins have lately answered. */
final class FillBoard {
  /** An ended fill keeps the blocks that were not stored for a little longer than this. */
  private static final Duration LINGER = Duration.ofSeconds(25);

  /** How long nothing is fetched ahead for a title after one of its fills has failed. */
  private static final Duration REST = Duration.ofSeconds(3);

  /** How long after a failure, with no fill succeeding, a title's origin counts as out of reach. */
  private static final Duration TROUBLE = Duration.ofSeconds(30);

  /**
   * A fill that fails within this time keeps no viewer waiting, so it can be tried for every block.
   */
  private static final Duration QUICK = Duration.ofMillis(1500);

  /** A guess at the round trips before an origin plays. */
  private static final double SET_UP_SECONDS = 0.3;

  /**
   * @param slow whether it kept its viewers waiting without bringing anything
   */
  private record Failure(Instant at, boolean slow) {}

  private final Links links;
  private final Effects effects;
  private final InstantSource clock;
  private final Supplier<Policy> policy;
  private final Map<Long, RunningFill> byId = new HashMap<>();
  private final Map<CachedTitle, Set<RunningFill>> byTitle = new HashMap<>();
  private final Map<String, Set<RunningFill>> sessions = new HashMap<>();
  private final Map<String, Delay> delays = new HashMap<>();
  private final Deque<RunningFill> lingering = new ArrayDeque<>();
  private final Map<CachedTitle, Failure> failures = new HashMap<>();
  private final SharedReaders readers;
  private long lastId;

  FillBoard(Links links, Effects effects, InstantSource clock, Supplier<Policy> policy) {
    this.links = links;
    this.effects = effects;
    this.clock = clock;
    this.policy = policy;
    readers = new SharedReaders(effects, clock);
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

  /** Those that hold a session where a title comes from. */
  Set<RunningFill> at(CachedTitle title) {
    return at(links.lane(title));
  }

  /** The origins at which there are any. */
  Set<String> origins() {
    return sessions.keySet();
  }

  /** Those that run on a link. */
  List<RunningFill> on(String link) {
    return sessions.entrySet().stream()
        .filter(origin -> links.nameOf(origin.getKey()).equals(link))
        .flatMap(origin -> origin.getValue().stream())
        .filter(RunningFill::isRunning)
        .toList();
  }

  /**
   * The fills that keep another of a title from starting, at an origin whose sessions share a
   * reader.
   */
  List<RunningFill> onItsReader(CachedTitle title) {
    return readers.isAt(links.lane(title)) ? inSession(title).toList() : List.of();
  }

  private Stream<RunningFill> inSession(CachedTitle title) {
    return of(title).stream().filter(fill -> fill.ended == null);
  }

  void leapt(RunningFill fill, MediaTime from, MediaTime to) {
    readers.leapt(fill, from, to, inSession(fill.title));
  }

  boolean isResting(CachedTitle title) {
    Failure failed = failures.get(title);
    return failed != null && clock.instant().isBefore(failed.at().plus(REST));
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
    int measured =
        delay == null ? 0 : (int) Math.ceil(delay.boundSeconds() / SlotGrid.STEP.seconds());
    return Math.min(60, Math.max(policy.get().lookAheadBlocks(), measured));
  }

  int lookAhead(CachedTitle title) {
    return lookAhead(links.lane(title));
  }

  /**
   * How long a new fill of a title is likely to take to its first frame. A seek's needs no lead-in.
   */
  double leadSeconds(CachedTitle title, boolean seek) {
    Delay delay = delays.get(links.lane(title));
    if (seek) {
      return SET_UP_SECONDS;
    }
    return delay == null ? SET_UP_SECONDS + title.shape().leadInSeconds() : delay.meanSeconds();
  }

  /** Fills and fetches from peers share their numbers, since a want names either as spent. */
  long nextId() {
    return ++lastId;
  }

  long lastId() {
    return lastId;
  }

  void stop(RunningFill fill) {
    if (fill.isRunning()) {
      fill.stopping = true;
      effects.stops().add(fill.id());
    }
  }

  void reached(RunningFill fill, Landmark start) {
    fill.reach(start);
    readers.reached(fill, start);
    failures.remove(fill.title);
    if (fill.blocks == 1 && !fill.order.seek()) {
      delays
          .computeIfAbsent(fill.lane, origin -> new Delay())
          .sample(Duration.between(fill.ordered, clock.instant()));
      if (fill.order.from().hasFingerprint()) {
        fill.title.shape().observeLeadIn(start.time().minus(requireNonNull(fill.begin).time()));
      }
    }
  }

  void ended(RunningFill fill, FillOutcome.Kind outcome) {
    boolean failed = outcome != FillOutcome.Kind.DONE;
    fill.ended = clock.instant();
    remove(sessions, fill.lane, fill);
    if (outcome == FillOutcome.Kind.IN_DOUBT) {
      forget(fill);
    } else if (failed && Links.isRelay(fill.lane) && !fill.lane.equals(links.lane(fill.title))) {
      // The member is gone, which says nothing of the origin.
      forget(fill);
    } else if (failed) {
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

  RunningFill start(FillRequest errand, Source source) {
    CachedTitle title = errand.title();
    int layers = source.layered() && !source.neverThin() ? errand.layers() : CachedTitle.MAX_LAYERS;
    FillOrder order =
        new FillOrder(
            nextId(),
            title.title(),
            mayHurry(errand) ? source.upstream() : source.upstream().inRealTime(),
            errand.from(),
            errand.purpose() == FillRequest.Purpose.SEEK,
            layers,
            traits(errand));
    RunningFill fill = new RunningFill(order, errand, links.lane(title), clock.instant());
    byId.put(fill.id(), fill);
    byTitle.computeIfAbsent(title, absent -> new LinkedHashSet<>()).add(fill);
    sessions.computeIfAbsent(fill.lane, absent -> new LinkedHashSet<>()).add(fill);
    effects.starts().add(order);
    return fill;
  }

  private Set<FillOrder.Trait> traits(FillRequest errand) {
    CachedTitle title = errand.title();
    MediaTime from = errand.from().time();
    Set<FillOrder.Trait> traits = EnumSet.noneOf(FillOrder.Trait.class);
    if (title.hasEdgeAt(errand.from())) {
      traits.add(FillOrder.Trait.PROVED_START);
    }
    if (!links.limits(title).limitsSessions() && !readers.isAt(links.lane(title))) {
      traits.add(FillOrder.Trait.SECOND_SESSION);
    }
    // A single block is not worth all that comes before it, unless it completes the title.
    if (errand.purpose() == FillRequest.Purpose.BACKGROUND
        && (errand.until().minus(from).micros() > from.micros() / 10
            || title.duration().isBefore(errand.until().plus(SlotGrid.STEP)))) {
      traits.add(FillOrder.Trait.PATIENT);
    }
    return traits;
  }

  /** A budget counts each fill at its title's rate, and a viewer's fill must start at once. */
  private boolean mayHurry(FillRequest errand) {
    return errand.purpose() == FillRequest.Purpose.BACKGROUND
        && !links.limits(errand.title()).hasBudget();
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
