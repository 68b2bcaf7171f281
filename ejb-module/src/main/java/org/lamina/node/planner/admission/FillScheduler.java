package org.lamina.node.planner.admission;

import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import org.lamina.adapter.api.SourceKind.Capability;
import org.lamina.media.Refusal;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.fill.FillRequest;
import org.lamina.node.planner.fill.FillRequest.Purpose;
import org.lamina.node.planner.fill.RunningFill;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.link.FillRoute;
import org.lamina.node.planner.link.FillRoutes;
import org.lamina.node.planner.link.LinkLimits;
import org.lamina.node.planner.link.Links;
import org.lamina.node.planner.link.OriginProfile;
import org.lamina.node.planner.viewing.ActiveViewings;
import org.lamina.node.planner.viewing.ViewingState;
import org.lamina.node.policy.Policy;
import org.lamina.node.settings.BitRate;

/**
 * Decides which fills may start, within each origin's session cap and its link's budget. A viewer's
 * miss goes first.
 */
public record FillScheduler(
    FillRoutes routes,
    Links links,
    RunningFills fills,
    ActiveViewings viewings,
    SessionQueue queue,
    CheckSessions checks,
    BudgetAllocator budgets,
    InstantSource clock,
    Supplier<Policy> policy) {
  private static final String ONE_READER =
      "the origin plays a title at one position at a time, and this one is in use";

  /**
   * Starts a fill for a viewing that waits.
   *
   * @throws Refusal if no session is free. The viewing then stands in line, and fills that no
   *     viewing follows are stopped to make way
   */
  public RunningFill startNow(FillRequest request, ViewingState viewing) throws Refusal {
    FillRoute route = routes.of(request.title());
    OriginProfile origin = routes.require(route);
    LinkLimits limits = links.limits(route);
    List<RunningFill> onSharedReader = fills.onSharedReader(request.title());
    if (!onSharedReader.isEmpty()) {
      onSharedReader.stream().filter(fill -> !viewings.isFollowed(fill)).forEach(fills::stop);
      throw new Refusal(Refusal.Kind.NO_CAPACITY, ONE_READER);
    }
    Instant now = clock.instant();
    // A seek is due now; any other block is asked for while the one before it plays.
    Instant deadline =
        request.purpose() == Purpose.SEEK
            ? now
            : now.plus(SlotGrid.STEP.micros(), ChronoUnit.MICROS);
    long before = queue.join(viewing, route, deadline, now);
    if (inUse(route) + before < limits.sessions()) {
      queue.gotSession(viewing);
      return fills.start(request, origin);
    }
    shed(route, limits.sessions() - 1 - before);
    throw new Refusal(Refusal.Kind.NO_CAPACITY, allSessionsInUse(request.title(), limits));
  }

  /**
   * Whether a check of a token may open a session at an origin now. It comes after the misses in
   * line, and like them stops fills that no viewing follows. If not, it is woken to ask again.
   */
  public boolean startCheck(UUID check, String origin) {
    FillRoute route = FillRoute.to(origin);
    int sessions = links.limits(route).sessions();
    long misses = queue.inLineAt(route, clock.instant());
    if (inUse(route) + misses < sessions) {
      checks.hold(check, route);
      return true;
    }
    checks.await(check, route);
    shed(route, sessions - 1 - misses);
    return false;
  }

  public void endCheck(UUID check) {
    checks.end(check);
  }

  /**
   * Starts a fill for blocks that no viewing waits for yet; empty if {@link #obstacle} names one.
   */
  public Optional<RunningFill> startIfFree(FillRequest request) {
    Optional<RunningFill> started =
        obstacle(request).isPresent()
            ? Optional.empty()
            : routes
                .profile(routes.of(request.title()))
                .map(origin -> fills.start(request, origin));
    started.ifPresent(fill -> budgets.balance(links.limits(fill.title())));
    return started;
  }

  /** Whether a title's fills take single layers over a link, at the pace that they are given. */
  public boolean isPaced(CachedTitle title) {
    return routes
        .profile(routes.of(title))
        .map(OriginProfile::upstream)
        .filter(origin -> origin.is(Capability.SINGLE_LAYERS) && !origin.is(Capability.LOCAL))
        .isPresent();
  }

  /** Why a fill that no viewing waits for cannot start now, in words. */
  public Optional<String> obstacle(FillRequest request) {
    FillRoute route = routes.of(request.title());
    Set<RunningFill> running = fills.at(route);
    LinkLimits limits = links.limits(route);
    if (fills.isBackingOff(request.title())) {
      return Optional.of("its last fill has just failed");
    }
    if (!fills.onSharedReader(request.title()).isEmpty()) {
      return Optional.of(ONE_READER);
    }
    if (queue.hasAnyAt(route, clock.instant()) || checks.isAwaitedAt(route)) {
      return Optional.of("a viewer is waiting for one of the origin's sessions");
    }
    if (inUse(route) >= limits.sessions()) {
      return Optional.of("all of the origin's sessions are in use");
    }
    if (request.purpose() == Purpose.BACKGROUND) {
      if (!limits.hasBudget()
          && running.stream().anyMatch(fill -> isForViewers(fill) && viewings.isFollowed(fill))) {
        return Optional.of("viewers' misses at this origin go first");
      }
      if (running.stream().filter(RunningFill::isBackground).count()
          >= policy.get().backgroundFills()) {
        return Optional.of("the origin's background fills are all in use");
      }
    }
    return limits.limitsRate() && !isDue(request) ? shortage(request, limits) : Optional.empty();
  }

  /** How many layers a prefetch for a viewing could bring now. */
  public int layersFor(ViewingState viewing, FillRequest request) {
    LinkLimits limits = links.limits(request.title());
    if (!limits.limitsRate()) {
      return CachedTitle.MAX_LAYERS;
    }
    return Math.max(
        isDue(request) ? viewing.playhead().grant().layers() : 0,
        links.layersWithin(request.title(), budgets.room(limits, request.purpose())));
  }

  /**
   * A viewer depends on a fill, so the fills that do not fit beside it stop. With no budget, nobody
   * knows what fits, and all background fills stop.
   */
  public void clearWayFor(RunningFill miss) {
    LinkLimits limits = links.limits(miss.title());
    if (!limits.hasBudget() && isForViewers(miss) && miss.isRunning()) {
      fills.at(miss.route()).stream()
          .filter(fill -> fill.isBackground() && !viewings.isFollowed(fill))
          .forEach(fills::stop);
    }
    budgets.balance(limits);
  }

  /** Limits change with the time of day, and rates as they are measured. */
  public void tick() {
    for (FillRoute route : fills.routesInUse()) {
      LinkLimits limits = links.limits(route);
      shed(route, limits.sessions());
      budgets.balance(limits);
    }
  }

  static String allSessionsInUse(CachedTitle title, LinkLimits limits) {
    return "all " + limits.sessions() + " sessions of the origin " + title.origin() + " are in use";
  }

  private int inUse(FillRoute route) {
    return fills.at(route).size() + checks.heldAt(route);
  }

  /** Stops fills that no viewing follows, the least urgent first, until so many run by a route. */
  private void shed(FillRoute route, long keep) {
    List<RunningFill> running = fills.at(route).stream().filter(RunningFill::isRunning).toList();
    if (running.size() > keep) {
      var ranked = budgets.byUrgency(running);
      long excess = running.size() - keep;
      for (int i = ranked.size() - 1; i >= 0 && excess > 0; i--) {
        if (!viewings.isFollowed(ranked.get(i).fill())) {
          fills.stop(ranked.get(i).fill());
          excess--;
        }
      }
    }
  }

  private boolean isDue(FillRequest request) {
    return request.purpose() == Purpose.PREFETCH
        && budgets.isDue(request.title(), request.from().time());
  }

  private Optional<String> shortage(FillRequest request, LinkLimits limits) {
    double room = budgets.room(limits, request.purpose());
    boolean elastic = request.purpose() == Purpose.BACKGROUND && isPaced(request.title());
    double needed = elastic ? 0 : links.rate(request.title(), request.layers());
    if (room > 0 && needed <= room) {
      return Optional.empty();
    }
    String needs = "it needs " + inWords(needed);
    String link = "the link to " + limits.link();
    if (needed > limits.budget()) {
      return Optional.of(
          needs + ", more than the whole budget of " + link + ", " + inWords(limits.budget()));
    }
    String spare = inWords(Math.max(0, room)) + " of " + inWords(limits.usable()) + " to spare";
    return Optional.of((needed > 0 ? needs + ", and " : "") + link + " has " + spare);
  }

  private static String inWords(double bitsPerSecond) {
    return BitRate.inWords(Math.round(bitsPerSecond));
  }

  /** Whether a fill brings a stored title's blocks for a miss or a prefetch. */
  private static boolean isForViewers(RunningFill fill) {
    return !fill.isBackground() && !fill.title().isLive();
  }
}
