package org.lamina.node.planner.admission;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.lamina.media.Refusal;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.catalog.Timeline;
import org.lamina.node.planner.fill.RunningFill;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.link.LinkLimits;
import org.lamina.node.planner.link.Links;
import org.lamina.node.planner.viewing.ActiveViewings;
import org.lamina.node.planner.viewing.LinkGrant;
import org.lamina.node.planner.viewing.Playhead;
import org.lamina.node.planner.viewing.ViewingState;
import org.lamina.node.settings.BitRate;

/**
 * Shares a link among viewings in the order of their coming. A viewing is judged only against those
 * before it, and what it has been granted is never taken back while it plays.
 */
public record ViewingAdmission(
    Links links, RunningFills fills, ActiveViewings viewings, LinkDemands demands) {
  /** A new viewing is refused now, and not cut short later, if it would run dry within 30 s. */
  private static final int HORIZON_SLOTS = 15;

  /** A title's first seconds may be denser than the rest by this factor. */
  private static final double OPENING_DENSITY = 1.1;

  /**
   * Judges a viewing at a proposed playhead, and changes nothing of the viewing.
   *
   * @param following the layers of the fill that it goes on with, or 0
   * @throws Refusal if it is new, and could not get even layer 0 in time
   */
  public LayerAllowance judge(ViewingState viewing, Playhead proposed, boolean isNew, int following)
      throws Refusal {
    LinkLimits limits = links.limits(viewing.title());
    LinkGrant grant = isNew ? new LinkGrant(viewings.nextRank(), 0, limits) : proposed.grant();
    if (!limits.limitsRate() || viewing.title().averages().isMeasured()) {
      grant = grant.withoutTrial();
    }
    if (!limits.limitsRate() && !limits.limitsSessions()) {
      grant = grant.atLeast(CachedTitle.MAX_LAYERS);
    }
    int held = Math.max(grant.layers(), following);
    if (held == CachedTitle.MAX_LAYERS && Double.isInfinite(limits.capacity())) {
      return LayerAllowance.all(grant);
    }
    Optional<LinkDemand> own = demands.of(viewing, proposed.with(grant));
    return own.isEmpty() ? LayerAllowance.all(grant) : weigh(own.get(), limits, isNew, held);
  }

  /**
   * More is known of a rate on a link. A viewing that was let in on a guess, and does not fit after
   * all, counts as new again, and so is refused at its next block.
   */
  public void review(String link) {
    for (ViewingState viewing :
        viewings.watching(title -> links.isOn(link, title)).stream()
            .filter(any -> any.playhead().grant().trial() != null)
            .sorted(Comparator.comparingLong(any -> any.playhead().grant().rank()))
            .toList()) {
      LinkLimits limits = requireNonNull(viewing.playhead().grant().trial());
      if (demands.of(viewing).filter(own -> isTooMuch(own, limits)).isPresent()) {
        RunningFill fill = viewing.playhead().fill();
        viewing.dismiss();
        if (fill != null && !viewings.isFollowed(fill)) {
          fills.stop(fill);
        }
      } else if (viewing.title().averages().isMeasured()) {
        viewing.endTrial();
      }
    }
  }

  private LayerAllowance weigh(LinkDemand own, LinkLimits limits, boolean isNew, int held)
      throws Refusal {
    CachedTitle title = own.title();
    LinkGrant grant = own.playhead().grant();
    List<LinkDemand> others = demands.beside(own.viewing(), limits.link());
    List<LinkDemand> earlier = admittedBefore(own, others);
    int shared = sharedLayers(own, others);
    int atMost = Math.max(held, shared);
    if (atMost == 0 && sessions(title, earlier) >= limits.sessions()) {
      return LayerAllowance.none(FillScheduler.allSessionsInUse(title, limits), grant);
    }
    double taken = demands.rate(earlier);
    double limit = isNew ? limitForNewcomer(limits, taken) : limits.budget();
    int free = links.layersWithin(title, limit - demands.rate(others));
    if (atMost == 0 && free == 0) {
      // A viewing that plays is let past the budget, unless that would be at an earlier one's cost.
      if (links.layersWithin(title, limit - taken) > 0 || (!isNew && earlier.isEmpty())) {
        free = fewestLayers(title);
      } else if (isNew && runsDry(own)) {
        throw new Refusal(Refusal.Kind.NO_CAPACITY, noRoom(title, limits, limit, taken));
      } else {
        return LayerAllowance.none(noRoom(title, limits, limit, taken), grant);
      }
    }
    atMost = Math.max(atMost, free);
    if (links.isLayered(title)) {
      // Its layers may have turned out to be heavier than was guessed when they were granted.
      atMost =
          Math.min(
              atMost, Math.max(fewestLayers(title), links.layersWithin(title, limits.budget())));
    }
    if (shared == 0) {
      grant =
          grant.atLeast(
              links.isLayered(title) ? Math.min(atMost, own.playhead().layers()) : atMost);
    }
    if (limits.usable() == limits.budget()) {
      return new LayerAllowance(atMost, atMost, "", grant);
    }
    double elsewhere =
        demands.rate(
            others.stream().filter(other -> !other.fillKey().equals(own.fillKey())).toList());
    int inTime = Math.min(atMost, links.layersWithin(title, limits.usable() - elsewhere));
    return new LayerAllowance(atMost, inTime, "", grant);
  }

  private boolean isTooMuch(LinkDemand own, LinkLimits limits) {
    CachedTitle title = own.title();
    List<LinkDemand> earlier = admittedBefore(own, demands.beside(own.viewing(), limits.link()));
    double taken = demands.rate(earlier);
    double room = limitForNewcomer(limits, taken) - taken;
    return sharedLayers(own, earlier) == 0
        && runsDry(own)
        && links.layersWithin(title, title.averages().isMeasured() ? OPENING_DENSITY * room : room)
            == 0;
  }

  /** An estimate of capacity protects those who play. On an idle link, anyone may try. */
  private static double limitForNewcomer(LinkLimits limits, double taken) {
    return taken > 0 ? limits.usable() : limits.budget();
  }

  private boolean runsDry(LinkDemand own) {
    Playhead playhead = own.playhead();
    Timeline timeline = own.title().timeline();
    int layers = links.isNeverThin(own.title()) ? CachedTitle.MAX_LAYERS : 1;
    int horizon = Math.min(playhead.slot() + HORIZON_SLOTS, own.viewing().window().endSlot());
    return timeline.playableAt(playhead.wanted(), layers) == null
        || timeline.firstMissing(playhead.slot(), horizon, layers).isPresent();
  }

  /** The fewest layers that a title's source can be asked for. */
  private int fewestLayers(CachedTitle title) {
    return links.isLayered(title) && !links.isNeverThin(title) ? 1 : CachedTitle.MAX_LAYERS;
  }

  /** The layers that come for another viewing anyway. */
  private int sharedLayers(LinkDemand own, List<LinkDemand> others) {
    return others.stream()
        .filter(other -> other.isSecured() && other.fillKey().equals(own.fillKey()))
        .mapToInt(other -> Math.max(other.layers(), fewestLayers(own.title())))
        .max()
        .orElse(0);
  }

  private static List<LinkDemand> admittedBefore(LinkDemand own, List<LinkDemand> others) {
    return others.stream()
        .filter(other -> other.playhead().grant().rank() < own.playhead().grant().rank())
        .toList();
  }

  /** A session is kept for a viewing once it has one, or has played a block. */
  private static long sessions(CachedTitle title, List<LinkDemand> others) {
    return others.stream()
        .filter(other -> other.title().origin().equals(title.origin()))
        .filter(other -> other.isFollowed() || other.viewing().hasPlayed())
        .map(LinkDemand::fillKey)
        .distinct()
        .count();
  }

  private String noRoom(CachedTitle title, LinkLimits limits, double limit, double taken) {
    long needed = Math.round(links.rate(title, fewestLayers(title)));
    return "the link to "
        + limits.link()
        + (limit == limits.budget() ? " has a budget of " : " can carry about ")
        + BitRate.inWords(Math.round(limit))
        + (taken > 0 ? ", viewings under way take " + BitRate.inWords(Math.round(taken)) : "")
        + (needed > 0 ? ", and this title needs " + BitRate.inWords(needed) : "");
  }
}
