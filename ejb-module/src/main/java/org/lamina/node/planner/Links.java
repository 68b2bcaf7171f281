package org.lamina.node.planner;

import java.time.Clock;
import java.time.LocalTime;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.lamina.adapter.api.Upstream;
import org.lamina.media.Refusal;
import org.lamina.node.planner.index.BlockAverages;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.link.Link;
import org.lamina.node.planner.peer.PeerState;
import org.lamina.node.planner.peer.PeerStates;

/** The origins and their links: what each allows now, and what a title takes of it. */
final class Links {
  private final Function<String, Optional<Source>> sources;
  private final Clock clock;
  private final PeerStates neighbours;
  private final Function<CachedTitle, Optional<PeerState>> owners;
  private Map<String, Taken> others = Map.of();
  private final Map<String, Link> links = new HashMap<>();

  /** For each origin, the rate of the title last measured there. */
  private final Map<String, Double> typical = new HashMap<>();

  Links(
      Function<String, Optional<Source>> sources,
      Clock clock,
      PeerStates neighbours,
      Function<CachedTitle, Optional<PeerState>> owners) {
    this.sources = sources;
    this.clock = clock;
    this.neighbours = neighbours;
    this.owners = owners;
  }

  /**
   * Where a title's fills go: its origin, or "@member/origin" for the member that relays it, which
   * stands for an origin with no limits.
   */
  String lane(CachedTitle title) {
    String origin = title.name().origin();
    return owners.apply(title).map(owner -> owner.name() + "/" + origin).orElse(origin);
  }

  static boolean isRelay(String lane) {
    return PeerState.isMember(lane);
  }

  static String originOf(String lane) {
    return lane.substring(lane.lastIndexOf('/') + 1);
  }

  /** The member of a lane that is a relay. */
  static String memberOf(String lane) {
    return lane.substring(0, lane.lastIndexOf('/'));
  }

  static Upstream through(PeerState member, String origin) {
    return new Upstream(member.peer().url().resolve("/" + origin), null, Upstream.Transport.TCP);
  }

  void takenByOthers(Map<String, Taken> taken) {
    others = Map.copyOf(taken);
  }

  Taken others(String name) {
    return others.getOrDefault(name, Taken.NOTHING);
  }

  Source source(String origin) throws Refusal {
    return find(origin)
        .orElseThrow(
            () ->
                new Refusal(Refusal.Kind.NOT_FOUND, "the origin " + origin + " is not registered"));
  }

  Optional<Source> find(String lane) {
    if (!isRelay(lane)) {
      return sources.apply(lane);
    }
    return neighbours
        .named(memberOf(lane))
        .flatMap(
            member ->
                sources
                    .apply(originOf(lane))
                    .map(
                        source ->
                            new Source(through(member, originOf(lane)), Integer.MAX_VALUE, false)));
  }

  boolean isLayered(CachedTitle title) {
    return find(title.name().origin()).filter(Source::layered).isPresent();
  }

  boolean isNeverThin(CachedTitle title) {
    return find(title.name().origin()).filter(Source::neverThin).isPresent();
  }

  /** The name of an origin's link. */
  String nameOf(String origin) {
    return find(origin).map(Source::link).orElse(origin);
  }

  boolean isOn(String link, CachedTitle title) {
    return nameOf(lane(title)).equals(link);
  }

  Link link(String name) {
    return links.computeIfAbsent(name, absent -> new Link());
  }

  Limits limits(CachedTitle title) {
    return limits(lane(title));
  }

  /** An origin that is not registered has no session. */
  Limits limits(String origin) {
    LocalTime time = LocalTime.now(clock);
    String name = nameOf(origin);
    Link link = links.get(name);
    return new Limits(
        name,
        find(name)
            .map(owner -> owner.schedule().bitsPerSecondAt(time).orElse(owner.bitsPerSecond()))
            .map(budget -> Math.max(0, budget.doubleValue() - others(name).forMisses()))
            .orElse(Double.POSITIVE_INFINITY),
        link == null ? Double.POSITIVE_INFINITY : link.capacity(clock.instant()),
        find(origin)
            .map(own -> own.schedule().sessionsAt(time).orElse(own.maxSessions()))
            .map(
                cap ->
                    cap == Integer.MAX_VALUE ? cap : Math.max(0, cap - others(origin).sessions()))
            .orElse(0));
  }

  /** What a fill of so many layers takes, in bit/s. A stock origin sends them all. */
  double rate(CachedTitle title, int layers) {
    BlockAverages shape = title.shape();
    double whole = wholeRate(title);
    if (layers >= title.layers() || !isLayered(title)) {
      return whole;
    }
    return shape.likelyBytesPerSecond() == 0
        ? whole * layers / title.layers()
        : Byte.SIZE * IntStream.range(0, layers).mapToDouble(shape::bytesPerSecond).sum();
  }

  /** The most layers whose fill fits a rate: all or none, from a stock origin. */
  int layersWithin(CachedTitle title, double room) {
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

  void measured(CachedTitle title, double bitsPerSecond) {
    title.shape().observeRate(bitsPerSecond);
    typical.put(title.name().origin(), bitsPerSecond);
  }

  void forget(String origin) {
    links.remove(origin);
    typical.remove(origin);
  }

  /**
   * A title that no fill has described counts for nothing yet, since no media comes before that is
   * done. One whose origin then states no rate is taken for like the last, or for half the link.
   */
  private double wholeRate(CachedTitle title) {
    BlockAverages shape = title.shape();
    if (shape.bitsPerSecond() > 0 || !shape.isDescribed()) {
      return shape.bitsPerSecond();
    }
    double usable = limits(title).usable();
    return Double.isInfinite(usable)
        ? 0
        : Math.min(usable, typical.getOrDefault(title.name().origin(), usable / 2));
  }
}
