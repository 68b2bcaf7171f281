package org.lamina.node.planner.admission;

import java.time.InstantSource;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.catalog.Timeline;
import org.lamina.node.planner.fill.RunningFill;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.link.Links;
import org.lamina.node.planner.peer.PeerAvailability;
import org.lamina.node.planner.viewing.ActiveViewings;
import org.lamina.node.planner.viewing.Playhead;
import org.lamina.node.planner.viewing.ViewingState;

/** Works out what the viewings under way need of a link. Nothing is booked, so nothing can leak. */
public record LinkDemands(
    Links links,
    RunningFills fills,
    ActiveViewings viewings,
    PeerAvailability peers,
    InstantSource clock) {

  /** What all other viewings need of a link, in bit/s. */
  public double rateBeside(ViewingState viewing, String link) {
    return rate(beside(viewing, link));
  }

  Optional<LinkDemand> of(ViewingState viewing) {
    return of(viewing, viewing.playhead());
  }

  /**
   * Empty if the rest of the viewing's window is on disk, or a peer has the next block that is not.
   */
  Optional<LinkDemand> of(ViewingState viewing, Playhead playhead) {
    CachedTitle title = viewing.title();
    Timeline timeline = title.timeline();
    MediaTime position = playhead.position();
    RunningFill followed = playhead.fill();
    int layers = playhead.layers();
    if (position == null || !playhead.isPlaying(clock.instant())) {
      return Optional.empty();
    }
    if (followed != null && followed.isRunning()) {
      return Optional.of(new LinkDemand(viewing, playhead, position, followed));
    }
    if (title.isLive()
        || (followed == null
            && timeline.playableAt(playhead.wanted(), layers) == null
            && !peers.isAtHand(title, playhead.slot(), layers))) {
      return Optional.of(new LinkDemand(viewing, playhead, position, null));
    }
    int next = timeline.firstIncomplete(playhead.slot() + 1);
    return timeline
        .firstMissing(next, viewing.window().endSlot(), layers)
        .map(Landmark::time)
        .filter(from -> !peers.isAtHand(title, from.slot(), layers))
        .map(
            from ->
                new LinkDemand(
                    viewing,
                    playhead,
                    from,
                    fills.covering(title, from, 1).findFirst().orElse(null)));
  }

  /** The demands of all other viewings on a link. */
  List<LinkDemand> beside(ViewingState viewing, String link) {
    return viewings.watching(title -> links.isOn(link, title)).stream()
        .filter(other -> !other.equals(viewing))
        .flatMap(other -> of(other).stream())
        .toList();
  }

  /** In bit/s, with each fill counted once. */
  double rate(Collection<LinkDemand> demands) {
    Map<Object, Double> byFill = new HashMap<>();
    for (LinkDemand demand : demands) {
      byFill.merge(demand.fillKey(), links.rate(demand.title(), demand.layers()), Math::max);
    }
    return byFill.values().stream().mapToDouble(Double::doubleValue).sum();
  }
}
