package org.lamina.node.planner;

import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.lamina.media.Refusal;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.FillRequest.Purpose;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.policy.Policy;
import org.lamina.node.settings.BitRate;

/**
 * Wang's request scheduling: which fills may start, within each origin's session cap and its link's
 * budget. A viewer's miss goes first.
 */
final class Scheduler {
  private static final String ONE_READER =
      "the origin plays a title at one position at a time, and this one is in use";

  private final Audience audience;
  private final FillBoard fills;
  private final Links links;
  private final Budgets budgets;
  private final InstantSource clock;
  private final Supplier<Policy> policy;
  private final Turns turns = new Turns();

  Scheduler(
      Audience audience,
      FillBoard fills,
      Links links,
      Budgets budgets,
      InstantSource clock,
      Supplier<Policy> policy) {
    this.audience = audience;
    this.fills = fills;
    this.links = links;
    this.budgets = budgets;
    this.clock = clock;
    this.policy = policy;
  }

  static String allSessions(CachedTitle title, Limits limits) {
    return "all "
        + limits.sessions()
        + " sessions of the origin "
        + title.name().origin()
        + " are in use";
  }

  /** For a viewing that waits. At the cap, a fill that no viewing follows makes way for it. */
  RunningFill startNow(FillRequest errand, ViewingState watcher) throws Refusal {
    String origin = links.lane(errand.title());
    Source source = links.source(origin);
    Limits limits = links.limits(origin);
    Set<RunningFill> sessions = fills.at(origin);
    List<RunningFill> onItsReader = fills.onItsReader(errand.title());
    if (!onItsReader.isEmpty()) {
      onItsReader.stream().filter(fill -> !audience.follows(fill)).forEach(fills::stop);
      throw new Refusal(Refusal.Kind.NO_CAPACITY, ONE_READER);
    }
    Instant now = clock.instant();
    // A seek is due now; any other block is asked for while the one before it plays.
    Instant deadline =
        errand.purpose() == Purpose.SEEK ? now : now.plusMillis(SlotGrid.STEP.micros() / 1000);
    long before = turns.ask(watcher, origin, deadline, now);
    if (sessions.size() + before < limits.sessions()) {
      turns.leave(watcher);
      return fills.start(errand, source);
    }
    shed(origin, limits.sessions() - 1 - before);
    throw new Refusal(Refusal.Kind.NO_CAPACITY, allSessions(errand.title(), limits));
  }

  /** For blocks that no viewing waits for yet; empty if {@link #obstacle} names one. */
  Optional<RunningFill> startIfFree(FillRequest errand) {
    Optional<RunningFill> started =
        obstacle(errand).isPresent()
            ? Optional.empty()
            : links.find(links.lane(errand.title())).map(source -> fills.start(errand, source));
    started.ifPresent(fill -> budgets.balance(links.limits(fill.title)));
    return started;
  }

  /** Why a fill that no viewing waits for cannot start now, in words. */
  Optional<String> obstacle(FillRequest errand) {
    String origin = links.lane(errand.title());
    Set<RunningFill> running = fills.at(origin);
    Limits limits = links.limits(origin);
    if (fills.isResting(errand.title())) {
      return Optional.of("its last fill has just failed");
    }
    if (!fills.onItsReader(errand.title()).isEmpty()) {
      return Optional.of(ONE_READER);
    }
    if (turns.isAnyAt(origin, clock.instant())) {
      return Optional.of("a viewer is waiting for one of the origin's sessions");
    }
    if (running.size() >= limits.sessions()) {
      return Optional.of("all of the origin's sessions are in use");
    }
    if (errand.purpose() == Purpose.BACKGROUND) {
      if (!limits.hasBudget()
          && running.stream().anyMatch(fill -> isMiss(fill) && audience.follows(fill))) {
        return Optional.of("viewers' misses at this origin go first");
      }
      if (running.stream().filter(RunningFill::isBackground).count()
          >= policy.get().backgroundFills()) {
        return Optional.of("the origin's background fills are all in use");
      }
    }
    return limits.limitsRate() && !isDue(errand) ? shortage(errand, limits) : Optional.empty();
  }

  /** How many layers a fill that no viewing waits for could bring now. */
  int layersFor(ViewingState watcher, FillRequest errand) {
    Limits limits = links.limits(errand.title());
    if (!limits.limitsRate()) {
      return CachedTitle.MAX_LAYERS;
    }
    return Math.max(
        isDue(errand) ? watcher.granted : 0,
        links.layersWithin(errand.title(), budgets.room(limits, errand.purpose())));
  }

  /**
   * A viewer depends on a fill: what does not fit beside it stops. With no budget, nobody knows
   * what fits, and all that is only for later stops.
   */
  void clearWayFor(RunningFill miss) {
    Limits limits = links.limits(miss.title);
    if (!limits.hasBudget() && isMiss(miss) && miss.isRunning()) {
      fills.at(miss.lane).stream()
          .filter(fill -> fill.isBackground() && !audience.follows(fill))
          .forEach(fills::stop);
    }
    budgets.balance(limits);
  }

  /** Limits change with the time of day, and rates as they are measured. */
  void tick() {
    for (String origin : fills.origins()) {
      Limits limits = links.limits(origin);
      shed(origin, limits.sessions());
      budgets.balance(limits);
    }
  }

  void left(ViewingState watcher) {
    turns.leave(watcher);
  }

  /**
   * Stops fills that no viewing follows, the least urgent first, until so many run at an origin.
   */
  private void shed(String origin, long keep) {
    List<RunningFill> running = fills.at(origin).stream().filter(RunningFill::isRunning).toList();
    if (running.size() > keep) {
      var ranked = budgets.byUrgency(running);
      long excess = running.size() - keep;
      for (int i = ranked.size() - 1; i >= 0 && excess > 0; i--) {
        if (!audience.follows(ranked.get(i).getKey())) {
          fills.stop(ranked.get(i).getKey());
          excess--;
        }
      }
    }
  }

  private boolean isDue(FillRequest errand) {
    return errand.purpose() == Purpose.PREFETCH
        && budgets.isDue(errand.title(), errand.from().time());
  }

  private Optional<String> shortage(FillRequest errand, Limits limits) {
    double room = budgets.room(limits, errand.purpose());
    double needed = links.rate(errand.title(), errand.layers());
    if (room > 0 && needed <= room) {
      return Optional.empty();
    }
    if (needed > limits.budget()) {
      return Optional.of(
          "it needs "
              + BitRate.inWords(Math.round(needed))
              + ", more than the whole budget of the link to "
              + limits.link()
              + ", "
              + BitRate.inWords(Math.round(limits.budget())));
    }
    return Optional.of(
        (needed > 0 ? "it needs " + BitRate.inWords(Math.round(needed)) + ", and " : "")
            + "the link to "
            + limits.link()
            + " has "
            + BitRate.inWords(Math.round(Math.max(0, room)))
            + " of "
            + BitRate.inWords(Math.round(limits.usable()))
            + " to spare");
  }

  private static boolean isMiss(RunningFill fill) {
    return !fill.isBackground() && !fill.title.isLive();
  }
}
