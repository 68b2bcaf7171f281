package org.lamina.node.planner.link;

import java.time.Clock;
import java.time.Instant;
import java.time.LocalTime;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.catalog.BlockAverages;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.snapshot.OriginLoad;

/** The links to origins: what each allows now, what crosses it, and what a title takes of it. */
public final class Links {
  private final FillRoutes routes;
  private final Clock clock;
  private final Map<String, Link> links = new HashMap<>();
  private final Map<FillRoute, BandwidthMonitor> monitors = new HashMap<>();

  /** For each origin, the rate of the title last measured there. */
  private final Map<String, Double> typicalRates = new HashMap<>();

  private Map<String, LinkShare> otherMembers = Map.of();
  private long originBytes;

  public Links(FillRoutes routes, Clock clock) {
    this.routes = routes;
    this.clock = clock;
  }

  /** Sets what the other members of the group take, by the name of the origin or its link. */
  public void takenByOthers(Map<String, LinkShare> shares) {
    otherMembers = Map.copyOf(shares);
  }

  public LinkShare takenByOthers(String name) {
    return otherMembers.getOrDefault(name, LinkShare.NOTHING);
  }

  public boolean isLayered(CachedTitle title) {
    return routes.profile(title.origin()).filter(OriginProfile::layered).isPresent();
  }

  public boolean isNeverThin(CachedTitle title) {
    return routes.profile(title.origin()).filter(OriginProfile::neverThin).isPresent();
  }

  public String nameOf(FillRoute route) {
    return routes.profile(route).map(OriginProfile::link).orElseGet(route::name);
  }

  public boolean isOn(String link, CachedTitle title) {
    return nameOf(routes.of(title)).equals(link);
  }

  public Link link(String name) {
    return links.computeIfAbsent(name, absent -> new Link());
  }

  public LinkLimits limits(CachedTitle title) {
    return limits(routes.of(title));
  }

  /** An origin that is not registered has no session. */
  public LinkLimits limits(FillRoute route) {
    LocalTime time = LocalTime.now(clock);
    String name = nameOf(route);
    Link link = links.get(name);
    return new LinkLimits(
        name,
        routes
            .profile(name)
            .map(owner -> owner.schedule().bitsPerSecondAt(time).orElse(owner.bitsPerSecond()))
            .map(budget -> Math.max(0, budget.doubleValue() - takenByOthers(name).forMisses()))
            .orElse(Double.POSITIVE_INFINITY),
        link == null ? Double.POSITIVE_INFINITY : link.capacity(clock.instant()),
        routes
            .profile(route)
            .map(own -> own.schedule().sessionsAt(time).orElse(own.maxSessions()))
            .map(
                cap ->
                    cap == Integer.MAX_VALUE
                        ? cap
                        : Math.max(0, cap - takenByOthers(route.name()).sessions()))
            .orElse(0));
  }

  /** What a fill of so many layers takes, in bit/s. A stock origin sends them all. */
  public double rate(CachedTitle title, int layers) {
    BlockAverages averages = title.averages();
    double whole = wholeRate(title);
    if (layers >= title.layers() || !isLayered(title)) {
      return whole;
    }
    return averages.likelyBytesPerSecond() == 0
        ? whole * layers / title.layers()
        : Byte.SIZE * IntStream.range(0, layers).mapToDouble(averages::bytesPerSecond).sum();
  }

  /** The most layers whose fill fits a rate: all or none, from a stock origin. */
  public int layersWithin(CachedTitle title, double room) {
    if (room <= 0) {
      return 0;
    }
    if (wholeRate(title) <= room) {
      return CachedTitle.MAX_LAYERS;
    }
    int layers = title.layers() - 1;
    while (layers > 0 && rate(title, layers) > room) {
      layers--;
    }
    return isNeverThin(title) ? 0 : layers;
  }

  /** A fill of all layers has shown a title's rate. */
  public void measured(CachedTitle title, double bitsPerSecond) {
    title.averages().observeRate(bitsPerSecond);
    typicalRates.put(title.origin(), bitsPerSecond);
  }

  /** Counts bytes that have come by a route, and returns the route's monitor. */
  public BandwidthMonitor carried(FillRoute route, long bytes) {
    Instant now = clock.instant();
    link(nameOf(route)).carried(now, bytes);
    BandwidthMonitor monitor = monitors.computeIfAbsent(route, absent -> new BandwidthMonitor());
    monitor.bytes(now, bytes);
    return monitor;
  }

  public void countOriginBytes(long bytes) {
    originBytes += bytes;
  }

  public long originBytes() {
    return originBytes;
  }

  /**
   * What comes from an origin, and what its link allows.
   *
   * @param sessions how many fills run at the origin
   */
  public OriginLoad load(String origin, int sessions) {
    Instant now = clock.instant();
    LinkLimits limits = limits(FillRoute.to(origin));
    BandwidthMonitor monitor = monitors.get(FillRoute.to(origin));
    return new OriginLoad(
        origin,
        monitor == null ? null : monitor.bitsPerSecond(now),
        monitor == null ? null : monitor.roundTripMillis(),
        monitor == null ? null : monitor.loss(now),
        finite(limits.budget()),
        finite(limits.capacity()),
        sessions,
        limits.limitsSessions() ? limits.sessions() : null);
  }

  /** What was measured of another server says nothing of the one that has its name now. */
  public void forget(String origin) {
    links.remove(origin);
    monitors.remove(FillRoute.to(origin));
    typicalRates.remove(origin);
  }

  /**
   * A title that no fill has described counts for nothing yet, since no media comes before that is
   * done. If its origin then states no rate, it counts as the origin's last title did, or as half
   * the link.
   */
  private double wholeRate(CachedTitle title) {
    BlockAverages averages = title.averages();
    if (averages.bitsPerSecond() > 0 || !averages.isDescribed()) {
      return averages.bitsPerSecond();
    }
    double usable = limits(title).usable();
    return Double.isInfinite(usable)
        ? 0
        : Math.min(usable, typicalRates.getOrDefault(title.origin(), usable / 2));
  }

  private static @Nullable Long finite(double rate) {
    return Double.isFinite(rate) ? Math.round(rate) : null;
  }
}
