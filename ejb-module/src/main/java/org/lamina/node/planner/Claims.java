package org.lamina.node.planner;

import java.time.Duration;
import java.time.InstantSource;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.index.CachedTitle;

/** Works out what the viewings under way need of a link. Nothing is booked, so nothing can leak. */
final class Claims {
  /** A viewing that has asked for nothing for so long is paused, and gives up its place. */
  private static final Duration IDLE = Duration.ofSeconds(60);

  private final Audience audience;
  private final FillBoard fills;
  private final Links links;
  private final Prospects peers;
  private final InstantSource clock;

  Claims(Audience audience, FillBoard fills, Links links, Prospects peers, InstantSource clock) {
    this.peers = peers;
    this.audience = audience;
    this.fills = fills;
    this.links = links;
    this.clock = clock;
  }

  /** Whether it has been admitted, and has not been paused for long since. */
  boolean isPlaying(ViewingState watcher) {
    return watcher.rank > 0
        && (!clock.instant().isAfter(watcher.asked.plus(IDLE))
            || (watcher.fill != null && watcher.fill.isRunning()));
  }

  /** Empty if the rest of its title is on disk, or a peer has the next block that is not. */
  Optional<Claim> of(ViewingState watcher) {
    CachedTitle title = watcher.title;
    MediaTime position = watcher.position;
    if (position == null || !isPlaying(watcher)) {
      return Optional.empty();
    }
    if (watcher.fill != null && watcher.fill.isRunning()) {
      return Optional.of(new Claim(watcher, position, watcher.fill));
    }
    Coverage coverage = new Coverage(title);
    if (title.isLive()
        || (watcher.fill == null
            && coverage.blockAt(watcher.wanted, watcher.layers) == null
            && !peers.isAtHand(title, watcher.slot(), watcher.layers))) {
      return Optional.of(new Claim(watcher, position, null));
    }
    return coverage
        .firstMissing(title.firstIncomplete(watcher.slot() + 1), title.slots(), watcher.layers)
        .map(Landmark::time)
        .filter(from -> !peers.isAtHand(title, SlotGrid.slot(from.micros()), watcher.layers))
        .map(
            from ->
                new Claim(
                    watcher,
                    from,
                    fills.of(title).stream()
                        .filter(fill -> fill.isRunning() && fill.covers(from, 1))
                        .findFirst()
                        .orElse(null)));
  }

  /** Those of all other viewings on a link. */
  List<Claim> beside(ViewingState watcher, String link) {
    return audience.watching(title -> links.isOn(link, title)).stream()
        .filter(other -> !other.equals(watcher))
        .flatMap(other -> of(other).stream())
        .toList();
  }

  /** In bit/s, with each fill counted once. */
  double rate(Collection<Claim> claims) {
    return claims.stream()
        .collect(
            Collectors.toMap(
                Claim::place,
                claim -> links.rate(claim.watcher().title, claim.layers()),
                Math::max))
        .values()
        .stream()
        .mapToDouble(Double::doubleValue)
        .sum();
  }
}
