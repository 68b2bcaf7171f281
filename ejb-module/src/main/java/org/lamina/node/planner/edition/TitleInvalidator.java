package org.lamina.node.planner.edition;

import java.util.List;
import java.util.function.Predicate;
import org.lamina.media.block.Block;
import org.lamina.media.block.SegmentId;
import org.lamina.media.title.Description;
import org.lamina.node.count.Subject.Cause;
import org.lamina.node.planner.catalog.CacheIndex;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.catalog.Freshness;
import org.lamina.node.planner.catalog.Window;
import org.lamina.node.planner.eviction.Evictor;
import org.lamina.node.planner.eviction.VictimChooser;
import org.lamina.node.planner.fill.RunningFill;
import org.lamina.node.planner.peer.PeerAvailability;
import org.lamina.node.planner.peer.PeerTrust;
import org.lamina.node.planner.popularity.Popularity;
import org.lamina.node.planner.prefetch.Preloads;
import org.lamina.node.planner.prefetch.Repairs;
import org.lamina.node.planner.snapshot.Effects;

/**
 * Withdraws a title's footage, and what the planner has derived from it, once {@link Editions} has
 * decided that.
 */
public record TitleInvalidator(
    CacheIndex index,
    Freshness freshness,
    Popularity popularity,
    PeerTrust trust,
    PeerAvailability peers,
    VictimChooser victims,
    Evictor evictor,
    Preloads preloads,
    Repairs repairs,
    Effects effects) {

  /**
   * Drops a title's blocks, pinned or not. Peers' copies count again once they match the origin's.
   */
  public void purge(CachedTitle title, Cause why) {
    dropBlocks(title, why);
    trust.doubt(title);
  }

  /** Takes a title's segments out of the index, and returns their files, which stay on disk. */
  List<SegmentId> detachFiles(CachedTitle title) {
    trust.doubt(title);
    return evictor.release(title);
  }

  /** Takes a title that has held nothing for long out of the index, with its ended preload. */
  void expire(CachedTitle title) {
    preloads.cancel(title.id());
    dropBlocks(title, Cause.SPACE);
    index.remove(title);
    forgetHistory(title);
  }

  /**
   * Takes a title that has changed or gone out of the index.
   *
   * @param cause what its open preload, if it has one, fails with
   */
  void remove(CachedTitle title, Cause why, String cause) {
    dropBlocks(title, why);
    if (title.averages().isMeasured()) {
      trust.doubt(title);
    }
    preloads.fail(title, cause);
    index.remove(title);
    forgetHistory(title);
  }

  /**
   * Gives a recording more footage. Its popularity and freshness were measured by the old times.
   */
  void grow(CachedTitle title, Description next) {
    Predicate<Block> outgrown = RecordingGrowth.outgrown(title.description(), next);
    title.timeline().blocks().stream()
        .filter(cached -> outgrown.test(cached.block()))
        .forEach(CachedBlock::outgrow);
    Window before = title.window();
    title.redescribe(next);
    forgetHistory(title);
    forgetPeers(title);
    preloads.titleGrew(title, before);
  }

  /** A fill has found that the origin no longer has a permanent title's footage. */
  void noLongerAtOrigin(RunningFill fill, String cause) {
    freshness.doubt(fill.title());
    if (fill.order().title().description().equals(fill.title().description())) {
      preloads.fail(fill.title(), cause);
    }
  }

  private void dropBlocks(CachedTitle title, Cause why) {
    evictor.purge(title, why);
    repairs.forget(title);
    forgetPeers(title);
  }

  private void forgetPeers(CachedTitle title) {
    peers.forget(title);
    victims.unmark(title);
  }

  private void forgetHistory(CachedTitle title) {
    popularity.forget(title);
    freshness.forget(title);
    effects.changed(title.id(), null);
    effects.standings().add(title.id());
  }
}
