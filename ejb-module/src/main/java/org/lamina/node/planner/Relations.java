package org.lamina.node.planner;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.lamina.adapter.api.SourceKind.Capability;
import org.lamina.media.time.Landmark;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.peer.Offers;
import org.lamina.node.planner.peer.PeerState;

/** What each peer is to a title: its owner in the group, its parent origin, or a sibling. */
final class Relations {
  private static final int MAX_DOUBTED = 100_000;

  /** Ages travel in whole seconds. */
  private static final Duration ROUNDING = Duration.ofSeconds(2);

  private final Cast cast;

  /**
   * Titles that were purged or have changed, so that peers may hold footage that is out of date.
   */
  private final Set<UUID> doubted = new LinkedHashSet<>();

  Relations(Cast cast) {
    this.cast = cast;
  }

  /**
   * The member through which a title comes, and which alone stores it. What another member asks of
   * this one is never passed on, so members that disagree make no loop.
   */
  Optional<PeerState> owner(CachedTitle title) {
    return cast.neighbours
        .owner(title.id())
        .filter(
            owner ->
                !title.isLive()
                    && !isOwnFile(title.name())
                    && !cast.preloads.isOpen(title)
                    && !cast.audience.servesMember(title));
  }

  /** Other sites are asked by a title's owner, so that the group keeps what they send. */
  List<PeerState> toAsk(CachedTitle title) {
    if (cast.neighbours.all().isEmpty()
        || title.isLive()
        || !cast.index.contains(title)
        || isOwnFile(title.name())) {
      return List.of();
    }
    Instant now = cast.clock.instant();
    boolean relayed = owner(title).isPresent();
    return cast.neighbours.all().stream()
        .filter(peer -> peer.isUsable(now) && (peer.isMember() || !relayed))
        .toList();
  }

  /** Present if the title's origin is that peer. */
  Optional<TitleName> nameAtParent(PeerState peer, CachedTitle title) {
    return cast.links
        .find(title.name().origin())
        .map(source -> source.upstream().url())
        .filter(peer.peer()::isAt)
        .map(
            url ->
                (url.getRawPath().replaceFirst("/$", "") + "/" + title.name().path()).split("/", 3))
        .filter(parts -> parts.length == 3)
        .map(parts -> new TitleName(parts[1], parts[2]));
  }

  /** The offers that are known to be of this node's footage, by peer. */
  Map<PeerState, Offers> trusted(CachedTitle title) {
    Map<PeerState, Offers> trusted = new LinkedHashMap<>();
    cast.inquiries
        .of(title)
        .ifPresent(
            survey -> {
              for (PeerState peer : toAsk(title)) {
                Survey.Talk talk = survey.talks.get(peer);
                if (talk != null && isSame(peer, survey, talk.offers)) {
                  trusted.put(peer, talk.offers);
                }
              }
            });
    return trusted;
  }

  /** A block of this node's footage starts so. */
  void witness(CachedTitle title, Landmark start) {
    cast.inquiries
        .of(title)
        .ifPresent(survey -> survey.talks.values().forEach(talk -> talk.offers.witness(start)));
  }

  void doubt(CachedTitle title) {
    if (doubted.add(title.id()) && doubted.size() > MAX_DOUBTED) {
      doubted.remove(doubted.iterator().next());
    }
  }

  boolean isOwnFile(TitleName name) {
    return cast.links
        .find(name.origin())
        .filter(source -> source.upstream().is(Capability.LOCAL))
        .isPresent();
  }

  private boolean isSame(PeerState peer, Survey survey, Offers offers) {
    CachedTitle title = survey.title;
    if (offers.kinship() == Offers.Kinship.UNPROVED && !offers.isEmpty()) {
      Duration age = offers.age(cast.clock.instant());
      if (owner(title).filter(peer::equals).isPresent() || nameAtParent(peer, title).isPresent()) {
        offers.trust();
        survey.adopted = true;
      } else if (!survey.adopted && isBlank(title) && isFreshEnough(title, age)) {
        offers.trust();
        survey.adopted = true;
        cast.freshness.inherit(title, age);
      }
    }
    return offers.kinship() == Offers.Kinship.SAME;
  }

  /** A stale copy will do while the origin fails, or if it is no staler than the description. */
  boolean isFreshEnough(CachedTitle title, Duration age) {
    Duration own = cast.freshness.age(title);
    return !cast.freshness.needsProof(title, age)
        || cast.fills.isTroubled(title)
        || (cast.freshness.needsProof(title, own) && age.minus(ROUNDING).compareTo(own) <= 0);
  }

  /** Whether the node has no footage of it that a peer's could differ from. */
  private boolean isBlank(CachedTitle title) {
    return title.blocks().isEmpty()
        && !doubted.contains(title.id())
        && cast.fills.of(title).stream().noneMatch(RunningFill::isRunning)
        && cast.audience.of(title).stream().noneMatch(ViewingState::hasPlayed);
  }
}
