package org.lamina.node.planner.sourcing;

import java.time.InstantSource;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.media.Refusal;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.node.planner.admission.FillScheduler;
import org.lamina.node.planner.admission.LayerAllowance;
import org.lamina.node.planner.admission.SessionQueue;
import org.lamina.node.planner.admission.ViewingAdmission;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.catalog.Timeline;
import org.lamina.node.planner.fill.FillRequest;
import org.lamina.node.planner.fill.FillRequest.Purpose;
import org.lamina.node.planner.fill.RunningFill;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.link.Links;
import org.lamina.node.planner.peer.RunningFetch;
import org.lamina.node.planner.viewing.Playhead;
import org.lamina.node.planner.viewing.ViewingState;

/**
 * Chooses where each block of a viewing comes from: the disk if enough of the block is there, else
 * a peer or a fill that has it or soon will, else a new fill. The choice is worked out for a
 * proposed playhead and then applied, so a viewing that is refused or waits for a peer has not
 * moved.
 */
public record SourceChooser(
    Links links,
    RunningFills fills,
    ViewingAdmission admission,
    SessionQueue queue,
    FillScheduler scheduler,
    LayerChooser layerChooser,
    PeerMisses peers,
    InstantSource clock) {
  private sealed interface Step {}

  private record WaitForPeer(PeerMisses.Plan plan) implements Step {}

  private record FromPeer(RunningFetch fetch, int layers) implements Step {}

  private record FromDisk(BlockSource.Stored stored) implements Step {}

  private record FromFill(RunningFill fill) implements Step {}

  private record FromNewFill(FillRequest request) implements Step {}

  /**
   * @param declined why peers do not supply the block, if there are any
   */
  private record Decision(Playhead playhead, Step step, PeerMisses.@Nullable Declined declined) {}

  public BlockSource supply(ViewingState viewing, BlockRequest request) throws Refusal {
    RunningFill before = viewing.playhead().fill();
    Playhead proposed = viewing.ask(request, clock.instant());
    if (viewing.title().isLive()
        && !request.seek()
        && (before == null || viewing.hasSpent(before))) {
      viewing.moveTo(proposed);
      throw new Refusal(
          Refusal.Kind.SOURCE_FAILED,
          "the live source broke off, or the viewer fell too far behind it");
    }
    try {
      return apply(viewing, decide(viewing, proposed, request));
    } catch (Refusal refusal) {
      viewing.refused();
      throw refusal;
    }
  }

  /**
   * Whatever is on disk of a block that no fill could supply. A viewing that was not admitted must
   * not start on the little that is cached.
   */
  public Optional<BlockSource.Stored> fallback(ViewingState viewing, BlockRequest request) {
    if (!viewing.playhead().grant().isAdmitted()) {
      return Optional.empty();
    }
    Timeline timeline = viewing.title().timeline();
    return onDisk(viewing.title(), request, 1)
        .or(() -> timeline.outgrownAt(request.from()).map(cached -> stored(cached, request)));
  }

  private Decision decide(ViewingState viewing, Playhead proposed, BlockRequest request)
      throws Refusal {
    CachedTitle title = viewing.title();
    boolean isNew = !viewing.playhead().isPlaying(clock.instant());
    Optional<BlockSource.Stored> stored =
        onDisk(title, request, fills.isUnresponsive(title) ? 1 : request.layers());
    RunningFill nearby =
        stored.isPresent()
            ? null
            : fillWith(viewing, proposed, request, request.layers())
                .or(() -> fillWith(viewing, proposed, request, 1))
                .orElse(null);
    PeerMisses.Plan plan =
        onDisk(title, request, request.layers()).isPresent()
            ? null
            : peers.plan(viewing, proposed, request, nearby);
    if (plan instanceof PeerMisses.Arrived arrived) {
      return new Decision(
          proposed.with(admission.judge(viewing, proposed, isNew, 0).grant()),
          new FromPeer(arrived.fetch(), arrived.layers()),
          null);
    }
    PeerMisses.Declined declined = plan instanceof PeerMisses.Declined no ? no : null;
    if (plan != null && declined == null) {
      return new Decision(proposed, new WaitForPeer(plan), null);
    }

    int following =
        nearby != null && viewing.playhead().follows(nearby) && nearby.isRunning()
            ? nearby.layers()
            : 0;
    LayerAllowance allowance =
        admission.judge(viewing, proposed.following(nearby), isNew, following);
    Playhead admitted = proposed.with(allowance.grant());
    int layers =
        stored.isPresent()
            ? 0
            : layerChooser.toFetch(
                viewing, admitted, request.from(), allowance.atMost(), allowance.inTime());
    if (layers == 0 && nearby != null && !nearby.isRunning()) {
      return new Decision(admitted, new FromFill(nearby), declined);
    }
    if (layers == 0) {
      BlockSource.Stored some =
          stored
              .or(() -> onDisk(title, request, 1))
              .orElseThrow(() -> new Refusal(Refusal.Kind.NO_CAPACITY, allowance.cause()));
      return new Decision(admitted, new FromDisk(some), declined);
    }
    Playhead taking = admitted.taking(Math.min(layers, request.layers()));
    RunningFill fill = fillWith(viewing, taking, request, taking.layers()).orElse(null);
    if (fill != null) {
      return new Decision(taking, new FromFill(fill), declined);
    }
    Purpose purpose = request.seek() ? Purpose.SEEK : Purpose.MISS;
    var newFill = new FillRequest(purpose, title, request.from(), layers, MediaTime.ZERO);
    return new Decision(taking, new FromNewFill(newFill), declined);
  }

  /**
   * @throws Refusal if a new fill finds no session. The viewing has then moved, and keeps its grant
   *     while it waits for one
   */
  private BlockSource apply(ViewingState viewing, Decision decision) throws Refusal {
    Playhead playhead = decision.playhead();
    Step step = decision.step();
    if (step instanceof WaitForPeer wait) {
      queue.stepAside(viewing);
      return peers.await(viewing, playhead, wait.plan());
    }
    if (decision.declined() != null) {
      peers.decline(viewing, playhead, decision.declined());
    }
    viewing.moveTo(playhead);
    if (step instanceof FromNewFill fromNew) {
      return follow(viewing, scheduler.startNow(fromNew.request(), viewing), true);
    }
    queue.leave(viewing);
    if (step instanceof FromFill fromFill) {
      return follow(viewing, fromFill.fill(), false);
    }
    if (step instanceof FromPeer fromPeer) {
      viewing.choices().fromPeer(playhead, fromPeer.fetch().peer().name(), fromPeer.layers());
      return new BlockSource.Fetched(fromPeer.fetch().order().id(), fromPeer.layers());
    }
    BlockSource.Stored stored = ((FromDisk) step).stored();
    viewing.choices().fromDisk(playhead, stored);
    return stored;
  }

  private BlockSource follow(ViewingState viewing, RunningFill fill, boolean started) {
    Playhead playhead = viewing.playhead().following(fill);
    viewing.moveTo(
        fill.title().isLive() && playhead.wanted().equals(Landmark.START)
            ? playhead.at(fill.head().time())
            : playhead);
    viewing.choices().fromFill(playhead, fill, started);
    scheduler.clearWayFor(fill);
    return new BlockSource.Filling(fill.id());
  }

  /**
   * As many of the requested layers as are on disk, if that is at least so many and may be served.
   */
  private Optional<BlockSource.Stored> onDisk(
      CachedTitle title, BlockRequest request, int atLeast) {
    int least = links.isNeverThin(title) ? CachedTitle.MAX_LAYERS : atLeast;
    return Optional.ofNullable(title.timeline().playableAt(request.from(), least))
        .map(cached -> stored(cached, request));
  }

  private static BlockSource.Stored stored(CachedBlock cached, BlockRequest request) {
    return new BlockSource.Stored(
        cached.block(), Math.min(request.layers(), cached.playableLayers()));
  }

  /**
   * A fill that has the requested block with so many layers, or soon will. All who watch a live
   * source share its fill; one who asks for its past gets another.
   */
  private Optional<RunningFill> fillWith(
      ViewingState viewing, Playhead proposed, BlockRequest request, int layers) {
    RunningFill before = viewing.playhead().fill();
    Stream<RunningFill> unspent =
        fills.of(viewing.title()).stream().filter(fill -> !viewing.hasSpent(fill));
    if (viewing.title().isLive()) {
      if (!request.seek()) {
        return Optional.ofNullable(before);
      }
      return unspent
          .filter(fill -> fill.isRunning() && fill.order().from().equals(Landmark.START))
          .filter(fill -> request.from().equals(Landmark.START))
          .findFirst();
    }
    if (!request.seek()
        && before != null
        && before.isRunning()
        && before.layers() >= layers
        && !viewing.hasSpent(before)) {
      return Optional.of(before);
    }
    return unspent
        .filter(fill -> fill.serves(proposed.lastSeek(), request.from().time(), layers))
        .max(
            Comparator.comparing((RunningFill fill) -> fill.equals(before))
                .thenComparing(fill -> fill.head().time()));
  }
}
