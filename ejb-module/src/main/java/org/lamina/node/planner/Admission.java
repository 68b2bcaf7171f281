package org.lamina.node.planner;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.lamina.media.Refusal;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.settings.BitRate;

/**
 * Shares a link among viewings in the order of their coming. One is judged only against those
 * before it, and what it has been granted is never taken back while it plays.
 */
final class Admission {
  /** A new viewing is refused now, and not cut short later, if it would run dry within 30 s. */
  private static final int HORIZON_SLOTS = 15;

  /** A title's first seconds may be denser than the rest by this much. */
  private static final double DOUBT = 1.1;

  private final Audience audience;
  private final FillBoard fills;
  private final Links links;
  private final Claims claims;
  private long lastRank;

  Admission(Audience audience, FillBoard fills, Links links, Claims claims) {
    this.audience = audience;
    this.fills = fills;
    this.links = links;
    this.claims = claims;
  }

  /**
   * Judges a viewing that has been moved to the block that it wants.
   *
   * @param following the layers of the fill that it goes on with, or 0
   * @throws Refusal if it is new, and could not get even layer 0 in time
   */
  Allowance judge(ViewingState watcher, boolean isNew, int following) throws Refusal {
    Limits limits = links.limits(watcher.title);
    if (isNew) {
      watcher.rank = ++lastRank;
      watcher.granted = 0;
      watcher.trial = limits;
    }
    if (!limits.limitsRate() || watcher.title.shape().isMeasured()) {
      watcher.trial = null;
    }
    if (!limits.limitsRate() && !limits.limitsSessions()) {
      watcher.granted = CachedTitle.MAX_LAYERS;
    }
    int held = Math.max(watcher.granted, following);
    if (held == CachedTitle.MAX_LAYERS && Double.isInfinite(limits.capacity())) {
      return Allowance.ALL;
    }
    Optional<Claim> own = claims.of(watcher);
    return own.isEmpty() ? Allowance.ALL : weigh(own.get(), limits, isNew, held);
  }

  /**
   * More is known of a rate on a link. A viewing that was let in on a guess, and does not fit after
   * all, is new again, and so is refused at its next block.
   */
  void review(String link) {
    for (ViewingState watcher :
        audience.watching(title -> links.isOn(link, title)).stream()
            .filter(watcher -> watcher.trial != null)
            .sorted(Comparator.comparingLong(watcher -> watcher.rank))
            .toList()) {
      Limits limits = watcher.trial;
      if (limits != null && claims.of(watcher).filter(own -> isTooMuch(own, limits)).isPresent()) {
        RunningFill fill = watcher.fill;
        watcher.dismiss();
        if (fill != null && !audience.follows(fill)) {
          fills.stop(fill);
        }
      } else if (watcher.title.shape().isMeasured()) {
        watcher.trial = null;
      }
    }
  }

  private Allowance weigh(Claim own, Limits limits, boolean isNew, int held) throws Refusal {
    ViewingState watcher = own.watcher();
    CachedTitle title = watcher.title;
    List<Claim> others = claims.beside(watcher, limits.link());
    List<Claim> seniors = before(watcher, others);
    int shared = shared(own, others);
    int atMost = Math.max(held, shared);
    if (atMost == 0 && sessions(title, seniors) >= limits.sessions()) {
      return Allowance.none(Scheduler.allSessions(title, limits));
    }
    double taken = claims.rate(seniors);
    double limit = isNew ? forNewcomer(limits, taken) : limits.budget();
    int free = links.layersWithin(title, limit - claims.rate(others));
    if (atMost == 0 && free == 0) {
      // One that plays is let past the budget, unless that would be at an earlier one's cost.
      if (links.layersWithin(title, limit - taken) > 0 || (!isNew && seniors.isEmpty())) {
        free = fewest(title);
      } else if (isNew && runsDry(own)) {
        throw new Refusal(Refusal.Kind.NO_CAPACITY, noRoom(title, limits, limit, taken));
      } else {
        return Allowance.none(noRoom(title, limits, limit, taken));
      }
    }
    atMost = Math.max(atMost, free);
    if (shared == 0) {
      watcher.granted =
          Math.max(
              watcher.granted, links.isLayered(title) ? Math.min(atMost, watcher.layers) : atMost);
    }
    if (limits.usable() == limits.budget()) {
      return new Allowance(atMost, atMost, "");
    }
    double elsewhere =
        claims.rate(others.stream().filter(other -> !other.place().equals(own.place())).toList());
    return new Allowance(
        atMost, Math.min(atMost, links.layersWithin(title, limits.usable() - elsewhere)), "");
  }

  private boolean isTooMuch(Claim own, Limits limits) {
    CachedTitle title = own.watcher().title;
    List<Claim> seniors = before(own.watcher(), claims.beside(own.watcher(), limits.link()));
    double taken = claims.rate(seniors);
    double room = forNewcomer(limits, taken) - taken;
    return shared(own, seniors) == 0
        && runsDry(own)
        && links.layersWithin(title, title.shape().isMeasured() ? DOUBT * room : room) == 0;
  }

  /** An estimate of capacity protects those who play. On an idle link, anyone may try. */
  private static double forNewcomer(Limits limits, double taken) {
    return taken > 0 ? limits.usable() : limits.budget();
  }

  private boolean runsDry(Claim own) {
    ViewingState watcher = own.watcher();
    Coverage coverage = new Coverage(watcher.title);
    int layers = links.isNeverThin(watcher.title) ? CachedTitle.MAX_LAYERS : 1;
    return coverage.blockAt(watcher.wanted, layers) == null
        || coverage
            .firstMissing(watcher.slot(), watcher.slot() + HORIZON_SLOTS, layers)
            .isPresent();
  }

  /** The least that its source can be asked for. */
  private int fewest(CachedTitle title) {
    return links.isLayered(title) && !links.isNeverThin(title) ? 1 : CachedTitle.MAX_LAYERS;
  }

  /** The layers that come for another viewing anyway. */
  private int shared(Claim own, List<Claim> others) {
    return others.stream()
        .filter(other -> other.isHeld() && other.place().equals(own.place()))
        .mapToInt(other -> Math.max(other.layers(), fewest(own.watcher().title)))
        .max()
        .orElse(0);
  }

  private static List<Claim> before(ViewingState watcher, List<Claim> claims) {
    return claims.stream().filter(claim -> claim.watcher().rank < watcher.rank).toList();
  }

  /** A session is kept for a viewing once it has one, or has played a block. */
  private static long sessions(CachedTitle title, List<Claim> claims) {
    return claims.stream()
        .filter(claim -> claim.watcher().title.name().origin().equals(title.name().origin()))
        .filter(claim -> claim.isFollowed() || claim.watcher().hasPlayed())
        .map(Claim::place)
        .distinct()
        .count();
  }

  private String noRoom(CachedTitle title, Limits limits, double limit, double taken) {
    long needed = Math.round(links.rate(title, fewest(title)));
    return "the link to "
        + limits.link()
        + (limit == limits.budget() ? " has a budget of " : " can carry about ")
        + BitRate.inWords(Math.round(limit))
        + (taken > 0 ? ", viewings under way take " + BitRate.inWords(Math.round(taken)) : "")
        + (needed > 0 ? ", and this title needs " + BitRate.inWords(needed) : "");
  }
}
