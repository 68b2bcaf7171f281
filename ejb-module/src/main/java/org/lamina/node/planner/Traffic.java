package org.lamina.node.planner;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.api.SourceKind.Capability;
import org.lamina.node.count.Count;
import org.lamina.node.count.Subject;
import org.lamina.node.planner.link.BandwidthMonitor;
import org.lamina.node.planner.snapshot.OriginLoad;

/** The way in for all that crosses the links: what fills have measured, and what downloads ask. */
public final class Traffic {
  private final Cast cast;
  private final Map<String, BandwidthMonitor> monitors = new HashMap<>();

  /** What ended fills took from origins, and fetches from parents. */
  long originBytes;

  Traffic(Cast cast) {
    this.cast = cast;
  }

  /** A fill is about to set up its tracks. It may be stopped instead, or others for it. */
  public void fillDescribed(long id, long statedBitsPerSecond) {
    RunningFill fill = cast.fills.get(id);
    if (fill != null) {
      fill.title.shape().describe(statedBitsPerSecond);
      reconsider(fill);
    }
  }

  public void fillMeasured(long id, FillTraffic transit) {
    RunningFill fill = cast.fills.get(id);
    if (fill == null) {
      return;
    }
    Instant now = cast.clock.instant();
    String origin = fill.lane;
    if (Links.isRelay(origin)) {
      cast.counters.add(new Subject.Peer(Links.memberOf(origin)), Count.RECEIVED, transit.bytes());
    } else if (!fill.order.upstream().is(Capability.LOCAL)) {
      cast.counters.add(new Subject.Origin(origin), Count.FROM_ORIGIN, transit.bytes());
    }
    fill.pace.received(now, transit.bytes());
    cast.budgets.purse(cast.links.limits(origin)).payForVideo(transit.bytes());
    BandwidthMonitor monitor = count(origin, transit.bytes());
    monitor.packets(now, transit.packets(), transit.lostPackets());
    if (transit.roundTripMicros() > 0) {
      monitor.roundTrip(transit.roundTripMicros());
    }
  }

  /** Counts as many of a download's bytes as fit its origin's link now, and says how many. */
  public int takeWebBytes(String origin, int wanted) {
    int taken =
        cast.budgets.purse(cast.links.limits(origin)).takeForWeb(cast.clock.instant(), wanted);
    count(origin, taken);
    cast.counters.add(new Subject.Origin(origin), Count.WEB_FROM_ORIGIN, taken);
    return taken;
  }

  public OriginLoad load(String origin) {
    Instant now = cast.clock.instant();
    Limits limits = cast.links.limits(origin);
    BandwidthMonitor monitor = monitors.get(origin);
    return new OriginLoad(
        origin,
        monitor == null ? null : monitor.bitsPerSecond(now),
        monitor == null ? null : monitor.roundTripMillis(),
        monitor == null ? null : monitor.loss(now),
        finite(limits.budget()),
        finite(limits.capacity()),
        cast.fills.at(origin).size(),
        limits.limitsSessions() ? limits.sessions() : null);
  }

  /** What this member takes of each origin and link, for the others to leave it. */
  public Map<String, Taken> taken() {
    Map<String, Taken> taken = new HashMap<>();
    cast.fills.origins().stream()
        .filter(lane -> !Links.isRelay(lane))
        .forEach(
            origin -> {
              taken.merge(origin, new Taken(0, 0, cast.fills.at(origin).size()), Taken::plus);
              cast.fills.at(origin).stream()
                  .filter(RunningFill::isRunning)
                  .forEach(
                      fill ->
                          taken.merge(
                              cast.links.nameOf(origin), cast.budgets.takenBy(fill), Taken::plus));
            });
    return taken;
  }

  /** What the other members of the group take, by the name of the origin or its link. */
  public void takenByOthers(Map<String, Taken> taken) {
    cast.links.takenByOthers(taken);
  }

  /** A block has come whole. What another member sends was counted when it entered the group. */
  void arrived(Transfer transfer) {
    String origin = transfer.title.name().origin();
    if (cast.relations.nameAtParent(transfer.peer, transfer.title).isPresent()) {
      fromParent(origin, transfer.bytes());
    } else if (!transfer.peer.isMember()) {
      cast.counters.add(new Subject.Origin(origin), Count.FROM_PEERS, transfer.bytes());
    }
  }

  private void fromParent(String origin, long bytes) {
    cast.counters.add(new Subject.Origin(origin), Count.FROM_ORIGIN, bytes);
    cast.budgets.purse(cast.links.limits(origin)).payForVideo(bytes);
    count(origin, bytes);
    originBytes += bytes;
  }

  /** One slow fill among many is the origin's trouble with a title; most of them, the link's. */
  void reached(RunningFill fill) {
    boolean guessed = fill.pace.bitsPerSecond() == 0;
    fill.pace.reached(cast.clock.instant(), fill.head.time().seconds());
    if (fill.pace.isBehind()) {
      String link = cast.links.nameOf(fill.lane);
      List<RunningFill> running = cast.fills.on(link);
      if (2 * running.stream().filter(other -> other.pace.isBehind()).count() > running.size()) {
        cast.links.link(link).isFull(cast.clock.instant());
      }
    }
    if (fill.pace.bitsPerSecond() > 0 && fill.order.layers() >= fill.title.layers()) {
      cast.links.measured(fill.title, fill.pace.bitsPerSecond());
      if (guessed) {
        reconsider(fill);
      }
    }
  }

  /** What was measured of another server says nothing of the one that has its name now. */
  void forget(String origin) {
    monitors.remove(origin);
    cast.links.forget(origin);
  }

  private void reconsider(RunningFill fill) {
    Limits limits = cast.links.limits(fill.title);
    if (limits.limitsRate()) {
      cast.admission.review(limits.link());
      cast.budgets.balance(limits);
    }
  }

  private BandwidthMonitor count(String origin, long bytes) {
    Instant now = cast.clock.instant();
    cast.links.link(cast.links.nameOf(origin)).carried(now, bytes);
    BandwidthMonitor monitor = monitors.computeIfAbsent(origin, absent -> new BandwidthMonitor());
    monitor.bytes(now, bytes);
    return monitor;
  }

  private static @Nullable Long finite(double rate) {
    return Double.isFinite(rate) ? Math.round(rate) : null;
  }
}
