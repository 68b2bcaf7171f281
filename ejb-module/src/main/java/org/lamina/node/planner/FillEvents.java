package org.lamina.node.planner;

import java.util.List;
import java.util.Optional;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.media.block.Block;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Caching;
import org.lamina.node.planner.catalog.CacheIndex;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.edition.Editions;
import org.lamina.node.planner.fill.RunningFill;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.peer.PeerQueries;
import org.lamina.node.planner.prefetch.FillSupervisor;
import org.lamina.node.planner.prefetch.Prefetcher;
import org.lamina.node.planner.prefetch.Preloads;
import org.lamina.node.planner.prefetch.Repairs;
import org.lamina.node.planner.viewing.WaitingViewings;
import org.lamina.node.planner.viewing.WaitingViewings.Event;

/**
 * Takes what fills tell of their blocks and their end. What they measure goes to {@link Traffic}.
 */
public record FillEvents(
    CacheIndex index,
    RunningFills fills,
    WaitingViewings waiting,
    PeerQueries queries,
    Prefetcher prefetcher,
    FillSupervisor supervisor,
    Preloads preloads,
    Repairs repairs,
    Editions editions,
    Storage storage,
    Traffic traffic) {

  /** What a fill's origin allows holds for its title from now on. */
  public void cachingStated(long id, Caching caching) {
    ofCurrentEdition(id).ifPresent(fill -> editions.allow(fill.title(), caching));
  }

  /** Fetching only some layers takes so many bytes, beside their own, for a second of footage. */
  public void splittingCosts(long id, double bytesPerSecond) {
    fills.get(id).ifPresent(fill -> fill.title().averages().observeSplitting(bytesPerSecond));
  }

  public void reached(long id, Landmark blockStart) {
    RunningFill fill = fills.get(id).orElse(null);
    if (fill != null) {
      supervisor.reached(fill, blockStart);
      if (!fill.isLeadingIn()) {
        queries.witness(fill.title(), blockStart);
      }
      traffic.reached(fill);
      waiting.wake(fill.title());
    }
  }

  /** The layers of a filled block to write. If there are any, {@link #written} must follow. */
  public List<Integer> reserveLayers(long id, Block block) {
    RunningFill fill = ofCurrentEdition(id).orElse(null);
    if (fill == null || !editions.accepts(fill, block)) {
      return List.of();
    }
    fill.title().averages().observe(block);
    Storage.Reservation reserved =
        storage.reserve(
            fill.title(), block, Math.min(fill.layers(), block.layers()), fill.route().isRelayed());
    if (reserved.refused()) {
      supervisor.refused(fill);
    } else if (!fill.hasOffered()
        && !reserved.layers().isEmpty()
        && !block.start().equals(fill.begin())) {
      supervisor.refetchFirstBlock(fill);
    }
    fill.offered(!reserved.layers().isEmpty());
    return reserved.layers();
  }

  public void written(long id, Block block, List<Integer> layers, boolean succeeded) {
    RunningFill fill = fills.get(id).orElse(null);
    Optional<CachedBlock> held =
        storage.written(fill == null ? null : fill.title(), block, layers, succeeded);
    if (fill != null) {
      held.ifPresentOrElse(fill::written, () -> supervisor.refused(fill));
      waiting.wake(fill.title());
    }
  }

  /** A fill holds a block back until its position is proved. */
  public void heldForProof(long id) {
    fills.get(id).ifPresent(RunningFill::heldForProof);
  }

  public void leapt(long id, MediaTime from, MediaTime to) {
    fills.get(id).ifPresent(fill -> fills.leapt(fill, from, to));
  }

  /** A block has lost packets, and cannot be stored. */
  public void needsRefetch(long id, Landmark blockStart) {
    fills
        .get(id)
        .filter(fill -> !fill.wasRefused())
        .ifPresent(fill -> repairs.note(fill.title(), blockStart.time().slot()));
  }

  public void ended(long id, FillOutcome outcome) {
    RunningFill fill = fills.get(id).orElse(null);
    traffic.fillEnded(fill, outcome);
    if (fill == null) {
      return;
    }
    fills.ended(fill, outcome.kind());
    if (outcome.kind() == FillOutcome.Kind.CHANGED && index.contains(fill.title())) {
      editions.fillFoundChange(fill, outcome.cause());
    } else if (outcome.kind() == FillOutcome.Kind.DONE
        && !fill.hasOffered()
        && (fill.blocks() > 0 || !fill.wasStopped())) {
      supervisor.refetchFirstBlock(fill);
    }
    prefetcher.resume();
    if (outcome.kind() == FillOutcome.Kind.DONE
        && fill.blocks() > 0
        && index.contains(fill.title())) {
      prefetcher.filled(fill.title());
    }
    preloads.fillEnded(fill, outcome);
    waiting.wake(Event.CAPACITY);
  }

  private Optional<RunningFill> ofCurrentEdition(long id) {
    return fills.get(id).filter(fill -> index.contains(fill.title()));
  }
}
