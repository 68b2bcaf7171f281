package org.lamina.node.planner;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.api.LinkPace;
import org.lamina.node.count.Count;
import org.lamina.node.count.Counters;
import org.lamina.node.count.Subject;
import org.lamina.node.planner.admission.BudgetAllocator;
import org.lamina.node.planner.admission.ViewingAdmission;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.fill.FillPace;
import org.lamina.node.planner.fill.RunningFill;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.link.BandwidthMonitor;
import org.lamina.node.planner.link.FillRoute;
import org.lamina.node.planner.link.FillRoutes;
import org.lamina.node.planner.link.LinkLimits;
import org.lamina.node.planner.link.LinkShare;
import org.lamina.node.planner.link.Links;
import org.lamina.node.planner.peer.RunningFetch;
import org.lamina.node.planner.snapshot.OriginLoad;
import org.lamina.node.planner.viewing.WaitingViewings;
import org.lamina.node.planner.viewing.WaitingViewings.Event;

/** Takes all that crosses the links: what fills have measured, and what web downloads ask. */
public record Traffic(
    FillRoutes routes,
    Links links,
    RunningFills fills,
    WaitingViewings waiting,
    ViewingAdmission admission,
    BudgetAllocator budgets,
    Counters counters,
    InstantSource clock) {

  /** A fill is about to set up its tracks. It may be stopped instead, or others for it. */
  public void fillDescribed(long id, long statedBitsPerSecond) {
    RunningFill fill = fills.get(id).orElse(null);
    if (fill != null) {
      fill.title().averages().describe(statedBitsPerSecond);
      rateChanged(fill.title());
    }
  }

  public void fillMeasured(long id, FillTraffic traffic) {
    RunningFill fill = fills.get(id).orElse(null);
    if (fill == null) {
      return;
    }
    FillRoute route = fill.route();
    if (route.member() != null) {
      counters.add(new Subject.Peer(route.member()), Count.RECEIVED, traffic.bytes());
    } else if (fill.usesOriginLink()) {
      counters.add(new Subject.Origin(route.origin()), Count.FROM_ORIGIN, traffic.bytes());
    }
    Instant now = clock.instant();
    fill.pace().received(now, traffic.bytes());
    BandwidthMonitor monitor = carriedVideo(route, traffic.bytes());
    monitor.packets(now, traffic.packets(), traffic.lostPackets());
    if (traffic.roundTripMicros() > 0) {
      monitor.roundTrip(traffic.roundTripMicros());
    }
  }

  /**
   * Counts what a source that sets its own pace has read, and says how it is to go on.
   *
   * @param id of its fill; null for a description
   */
  public LinkPace linkUsed(String origin, @Nullable Long id, long bytes) {
    FillRoute route = FillRoute.to(origin);
    RunningFill fill = id == null ? null : fills.get(id).orElse(null);
    if (bytes > 0) {
      counters.add(new Subject.Origin(origin), Count.FROM_ORIGIN, bytes);
      carriedVideo(route, bytes);
      links.countOriginBytes(id == null ? bytes : 0);
    }
    if (fill != null) {
      fill.pace().received(clock.instant(), bytes);
    }
    LinkLimits limits = links.limits(route);
    return limits.limitsRate()
        ? new LinkPace(
            budgets.pause(limits, fill, bytes), OptionalLong.of(Math.round(limits.usable())))
        : LinkPace.FREE;
  }

  /** Counts as many of a download's bytes as fit its origin's link now, and says how many. */
  public int takeWebBytes(String origin, int wanted) {
    FillRoute route = FillRoute.to(origin);
    int taken = budgets.bucket(links.limits(route)).takeForWeb(clock.instant(), wanted);
    links.carried(route, taken);
    counters.add(new Subject.Origin(origin), Count.WEB_FROM_ORIGIN, taken);
    return taken;
  }

  /**
   * How long a download should sleep before it takes more of so many bytes from its origin's link.
   */
  public Duration untilWebBytes(String origin, int wanted) {
    return budgets.bucket(links.limits(FillRoute.to(origin))).untilWebBytes(wanted);
  }

  public OriginLoad load(String origin) {
    return links.load(origin, fills.at(FillRoute.to(origin)).size());
  }

  /** Media bytes that ended fills took from origins, and fetches from parents. */
  public long originBytes() {
    return links.originBytes();
  }

  /** What this member takes of each origin and link, for the others to leave it. */
  public Map<String, LinkShare> taken() {
    Map<String, LinkShare> taken = new HashMap<>();
    for (FillRoute route : fills.routesInUse()) {
      if (!route.isRelayed()) {
        taken.merge(route.origin(), new LinkShare(0, 0, fills.at(route).size()), LinkShare::plus);
        fills.at(route).stream()
            .filter(RunningFill::isRunning)
            .forEach(
                fill -> taken.merge(links.nameOf(route), budgets.takenBy(fill), LinkShare::plus));
      }
    }
    return taken;
  }

  /** Sets what the other members of the group take, by the name of the origin or its link. */
  public void takenByOthers(Map<String, LinkShare> taken) {
    links.takenByOthers(taken);
    waiting.wake(Event.CAPACITY);
  }

  /**
   * A block has come whole from a peer. What another member sends was counted when it entered the
   * group.
   */
  void arrived(RunningFetch fetch) {
    String origin = fetch.title().origin();
    if (routes.nameAtParent(fetch.peer(), fetch.title()).isPresent()) {
      counters.add(new Subject.Origin(origin), Count.FROM_ORIGIN, fetch.bytes());
      carriedVideo(FillRoute.to(origin), fetch.bytes());
      links.countOriginBytes(fetch.bytes());
    } else if (!fetch.peer().isMember()) {
      counters.add(new Subject.Origin(origin), Count.FROM_PEERS, fetch.bytes());
    }
  }

  /** One slow fill among many is the origin's trouble with a title; most of them, the link's. */
  void reached(RunningFill fill) {
    FillPace pace = fill.pace();
    boolean guessed = pace.bitsPerSecond() == 0;
    pace.reached(clock.instant(), fill.head().time().seconds());
    // A paced fill under a budget is behind when it is told to be.
    if (pace.isBehind() && !(fill.isPaced() && links.limits(fill.route()).hasBudget())) {
      String link = links.nameOf(fill.route());
      List<RunningFill> running = fills.on(link);
      if (2 * running.stream().filter(other -> other.pace().isBehind()).count() > running.size()) {
        links.link(link).saturated(clock.instant());
      }
    }
    // A file states its rate, and its fill leaves out the layers that are cached.
    if (pace.bitsPerSecond() > 0 && fill.layers() >= fill.title().layers() && !fill.isPaced()) {
      links.measured(fill.title(), pace.bitsPerSecond());
      if (guessed) {
        rateChanged(fill.title());
      }
    }
  }

  /**
   * @param fill null if the planner no longer knows it
   */
  void fillEnded(@Nullable RunningFill fill, FillOutcome outcome) {
    links.countOriginBytes(fill == null || fill.usesOriginLink() ? outcome.bytes() : 0);
    if (fill != null) {
      boolean failed =
          outcome.kind() == FillOutcome.Kind.FAILED || outcome.kind() == FillOutcome.Kind.CHANGED;
      counters.add(Subject.NODE, failed ? Count.FILLS_FAILED : Count.FILLS_DONE, 1);
    }
  }

  private BandwidthMonitor carriedVideo(FillRoute route, long bytes) {
    budgets.bucket(links.limits(route)).payForVideo(bytes);
    return links.carried(route, bytes);
  }

  private void rateChanged(CachedTitle title) {
    LinkLimits limits = links.limits(title);
    if (limits.limitsRate()) {
      admission.review(limits.link());
      budgets.balance(limits);
    }
  }
}
