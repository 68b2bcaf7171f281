package org.lamina.node.planner;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.title.Title;
import org.lamina.node.planner.admission.SessionQueue;
import org.lamina.node.planner.catalog.CacheIndex;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.edition.Editions;
import org.lamina.node.planner.edition.EmptyTitles;
import org.lamina.node.planner.eviction.VictimChooser;
import org.lamina.node.planner.fill.RunningFill;
import org.lamina.node.planner.link.FillRoutes;
import org.lamina.node.planner.link.OriginProfile;
import org.lamina.node.planner.link.PeerState;
import org.lamina.node.planner.peer.PeerQueries;
import org.lamina.node.planner.peer.RunningFetches;
import org.lamina.node.planner.popularity.Popularity;
import org.lamina.node.planner.prefetch.FillSupervisor;
import org.lamina.node.planner.prefetch.Prefetcher;
import org.lamina.node.planner.sourcing.PeerMisses;
import org.lamina.node.planner.sourcing.SourceChooser;
import org.lamina.node.planner.viewing.ActiveViewings;
import org.lamina.node.planner.viewing.ViewingState;
import org.lamina.node.planner.viewing.WaitingViewings;
import org.lamina.node.planner.viewing.WaitingViewings.Event;

/**
 * Takes what viewings ask and tell: their start, each block that they need, what they play, and
 * their end.
 */
public record ViewingEvents(
    CacheIndex index,
    Popularity popularity,
    FillRoutes routes,
    ActiveViewings viewings,
    WaitingViewings waiting,
    PeerQueries queries,
    RunningFetches fetches,
    VictimChooser victims,
    SessionQueue queue,
    PeerMisses peerMisses,
    SourceChooser sources,
    Prefetcher prefetcher,
    FillSupervisor supervisor,
    Editions editions,
    EmptyTitles empty) {

  /**
   * A viewing has been set up, and has asked for no block yet.
   *
   * @param peer the name under which the viewer has proved to be a peer, or null
   */
  public void started(UUID viewing, Title title, @Nullable String peer) throws Refusal {
    CachedTitle cached =
        title.description().duration() == null ? viewings.live(title) : editions.toWatch(title);
    viewings.start(viewing, cached, PeerState.isMember(peer));
    // Peers are asked while the viewer is still setting up.
    int first = cached.window().firstSlot();
    if (cached.timeline().isIncomplete(first)) {
      queries.need(cached, List.of(first));
    }
  }

  /**
   * Says where a viewing's block comes from. A request that finds no session or no room on the link
   * waits a while for it before it is refused.
   */
  public BlockSource supply(BlockRequest request) throws Refusal {
    ViewingState viewing = viewings.get(request.viewing());
    try {
      BlockSource source = supplyOrRefuse(request);
      if (!(source instanceof BlockSource.Waiting)) {
        waiting.answered(viewing);
      }
      return source;
    } catch (Refusal refusal) {
      Optional<BlockSource> wait =
          refusal.is(Refusal.Kind.NO_CAPACITY)
              ? waiting.awaitCapacity(viewing, request)
              : Optional.empty();
      if (wait.isPresent()) {
        return wait.get();
      }
      queue.stepAside(viewing);
      throw refusal;
    }
  }

  /** The blocks of an edition that have a segment on disk and are not outgrown, in order. */
  public List<Block> cachedBlocks(UUID edition) {
    CachedTitle title = index.ofEdition(edition);
    return title == null
        ? List.of()
        : title.timeline().blocks().stream()
            .filter(cached -> !cached.isOutgrown())
            .map(CachedBlock::block)
            .toList();
  }

  /** Whatever is on disk of a block that no fill could supply. */
  public Optional<BlockSource.Stored> fallback(BlockRequest asked) throws Refusal {
    ViewingState viewing = viewings.get(asked.viewing());
    BlockRequest request = unthinned(viewing.title(), asked);
    Optional<BlockSource.Stored> stored = sources.fallback(viewing, request);
    stored.ifPresent(source -> viewing.supplied(request, source));
    return stored;
  }

  /**
   * Whether a request that a fill has failed is worth asking again, since a member has gone or a
   * peer may meet it.
   */
  public boolean hasAnotherWay(BlockRequest request) {
    ViewingState viewing = viewings.find(request.viewing()).orElse(null);
    if (viewing == null) {
      return false;
    }
    RunningFill failed = viewing.playhead().fill();
    return (failed != null && !failed.route().equals(routes.of(viewing.title())))
        || peerMisses.mayHave(viewing, request);
  }

  public void played(UUID id, PlayedPart part) {
    ViewingState viewing = viewings.find(id).orElse(null);
    if (viewing != null && viewing.played(part)) {
      supervisor.played(viewing, part);
      victims.useChanged(viewing.title());
    }
  }

  public void ended(UUID id) {
    ViewingState viewing = viewings.find(id).orElse(null);
    if (viewing != null) {
      viewings.end(viewing);
      waiting.ended(viewing);
      supervisor.left(viewing.playhead().fill());
      prefetcher.ended(viewing);
      queue.leave(viewing);
      fetches.sweep(viewing.title());
      victims.useChanged(viewing.title());
      empty.viewingEnded(viewing.title());
      waiting.wake(Event.CAPACITY);
    }
  }

  /** One of the times in {@link Effects#alarms} has come. */
  public void alarm(Instant time) {
    waiting.wakeDue(time);
  }

  /** Like {@link #supply}, with no wait for capacity. */
  BlockSource supplyOrRefuse(BlockRequest asked) throws Refusal {
    ViewingState viewing = viewings.get(asked.viewing());
    CachedTitle title = viewing.title();
    BlockRequest request = unthinned(title, asked);
    if (viewings.isOrphan(title)) {
      throw new Refusal(
          Refusal.Kind.GONE,
          "the origin " + title.origin() + " has been removed or given another URL");
    }
    title.averages().widen(request.layers());
    RunningFill before = viewing.playhead().fill();
    BlockSource source;
    try {
      source = sources.supply(viewing, request);
    } finally {
      supervisor.left(before);
      if (before != null && !before.equals(viewing.playhead().fill())) {
        // A viewing that waits for a session may now have this fill stopped.
        waiting.wake(Event.CAPACITY);
      }
    }
    if (!(source instanceof BlockSource.Waiting)) {
      viewing.supplied(request, source);
      victims.useChanged(title);
      if (index.contains(title)) {
        viewing.countIn(popularity);
      }
      if (source instanceof BlockSource.Stored stored) {
        victims.played(
            title,
            requireNonNull(title.timeline().block(stored.block().number())),
            stored.layers());
      }
      prefetcher.fetchAhead(viewing, request.seek());
    }
    fetches.sweep(title);
    return source;
  }

  /** The request for all layers, if the title's origin is never thinned. */
  private BlockRequest unthinned(CachedTitle title, BlockRequest request) {
    return request.layers() < title.layers()
            && routes.profile(title.origin()).filter(OriginProfile::neverThin).isPresent()
        ? new BlockRequest(
            request.viewing(), request.from(), request.seek(), title.layers(), request.triedFill())
        : request;
  }
}
