package org.lamina.node.planner.prefetch;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.node.planner.admission.FillScheduler;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.fill.FillRequest;
import org.lamina.node.planner.fill.FillRequest.Purpose;
import org.lamina.node.planner.fill.RunningFill;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.link.Links;
import org.lamina.node.planner.peer.PeerAvailability;
import org.lamina.node.planner.viewing.ActiveViewings;
import org.lamina.node.planner.viewing.Playhead;
import org.lamina.node.planner.viewing.ViewingState;

/**
 * Decides when a running fill stops, and fetches again the block that a seek's fill could only pass
 * on.
 */
public record FillSupervisor(
    Links links,
    RunningFills fills,
    ActiveViewings viewings,
    PeerAvailability peers,
    FillScheduler scheduler,
    Prefetcher prefetcher) {
  /** A viewer who moves on sooner is searching, and nothing is fetched again for that. */
  private static final MediaTime GLANCE = MediaTime.ofMillis(400);

  /**
   * A viewing may have left a fill. If none follows it and it has nothing storable under way, it
   * stops now.
   */
  public void left(@Nullable RunningFill fill) {
    if (fill != null
        && !viewings.isFollowed(fill)
        && (fill.title().isLive()
            || (fill.order().seek()
                && fill.isLeadingIn()
                && !fill.order().from().equals(Landmark.START)))) {
      fills.stop(fill);
    }
  }

  /** A fill goes on into a block only if nothing else has that block, and someone will want it. */
  public void reached(RunningFill fill, Landmark start) {
    MediaTime previous = fill.head().time();
    fills.reached(fill, start);
    if (!fill.isLeadingIn()
        && (!isWanted(fill, previous, start.time())
            || isElsewhere(fill, start)
            || prefetcher.isTooWide(fill))) {
      fills.stop(fill);
    }
  }

  /** The cache has not stored a block, so the fill is of use only to viewers who follow it. */
  public void refused(RunningFill fill) {
    fill.refused();
    if (fill.isBackground() && !viewings.isFollowed(fill)) {
      fills.stop(fill);
    }
  }

  /**
   * A fill that goes on from a seek has its first block fetched again once it offers the second.
   * This covers a viewer who has really watched the first, but whose fill never gets that far.
   */
  public void played(ViewingState viewing, PlayedPart part) {
    if (viewing.isShortOfRoom() || part.to().minus(part.from()).isBefore(GLANCE)) {
      return;
    }
    int slot = part.from().slot();
    for (RunningFill fill : List.copyOf(fills.of(viewing.title()))) {
      Landmark begin = fill.begin();
      if (!fill.hasOffered()
          && begin != null
          && begin.time().slot() == slot
          && (fill.blocks() == 0 || !fill.isRunning())) {
        refetchFirstBlock(fill);
      }
    }
  }

  /** The block in which a seek's fill began was only passed on; this fetches it whole. */
  public void refetchFirstBlock(RunningFill fill) {
    Landmark begin = fill.begin();
    CachedTitle title = fill.title();
    if (fill.order().seek()
        && begin != null
        && !begin.equals(Landmark.START)
        && !title.isLive()
        && !links.isLayered(title)
        && !fill.route().isRelayed()) {
      int slot = begin.time().slot();
      int layers = fill.request().layers();
      MediaTime until = begin.time().plus(MediaTime.TOLERANCE);
      Landmark from = title.timeline().firstMissing(slot, slot + 1, layers).orElse(null);
      if (from != null
          && fills.covering(title, from.time(), layers).allMatch(other -> other.order().seek())) {
        scheduler.startIfFree(new FillRequest(Purpose.PREFETCH, title, from, layers, until));
      }
    }
  }

  private boolean isWanted(RunningFill fill, MediaTime previous, MediaTime next) {
    CachedTitle title = fill.title();
    if (viewings
        .followers(fill)
        .map(Playhead::position)
        .anyMatch(at -> at != null && !at.plus(MediaTime.TOLERANCE).isBefore(previous))) {
      return true;
    }
    if (title.isLive() || (fill.isBackground() && fill.isInVain())) {
      MediaTime reach = fill.stride().plus(fill.stride());
      return viewings.isFollowed(fill)
          && viewings.playheads(title).anyMatch(playhead -> playhead.approaches(next, reach));
    }
    return prefetcher.isWanted(fill, next);
  }

  /** Whether the disk, a peer or another fill has the block that a fill has come to. */
  private boolean isElsewhere(RunningFill fill, Landmark start) {
    CachedTitle title = fill.title();
    int followed = viewings.followers(fill).mapToInt(Playhead::layers).max().orElse(0);
    int layers = Math.max(fill.request().layers(), followed);
    return title.timeline().playableAt(start, layers) != null
        || peers.isComing(title, start, layers)
        || fills
            .running(title)
            .filter(other -> !other.equals(fill) && !other.isLeadingIn())
            .anyMatch(other -> other.layers() >= layers && other.head().matches(start));
  }
}
